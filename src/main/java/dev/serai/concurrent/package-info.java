/** Threads and timers that several parts use. */
package dev.serai.concurrent;
