/** Collects, makes and replays dead letters. */
package dev.serai.channel.deadletter;
