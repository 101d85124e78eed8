/** Checks large bodies in and out of the payload store, and sweeps what a crash left there. */
package dev.serai.channel.claimcheck;
