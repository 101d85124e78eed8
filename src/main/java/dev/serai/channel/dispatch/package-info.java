/** Decides which message starts when: by concurrency, order, rate and breaker. */
package dev.serai.channel.dispatch;
