/** Sends to a channel. */
package dev.serai.channel.producer;
