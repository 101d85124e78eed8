/** Moves the messages of one channel to another. */
package dev.serai.channel.move;
