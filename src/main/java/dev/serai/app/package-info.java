/** Wires the gateway and the library together. */
package dev.serai.app;
