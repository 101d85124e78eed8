/** The channels that a node knows, and their state. */
package dev.serai.channel.registry;
