/** Reads a channel, for a route or for a poll, and settles its messages. */
package dev.serai.channel.consumer;
