/** Threads, timers and shared commits that several parts use. */
package dev.serai.concurrent;
