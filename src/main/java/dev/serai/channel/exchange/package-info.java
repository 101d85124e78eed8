/** What an exchange carries through a route: its attempt, its position and the ids that come of them. */
package dev.serai.channel.exchange;
