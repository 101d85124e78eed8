/** Keeps the promises where a route uses a Camel component that is not Serai's to reach the outside. */
package dev.serai.edge.foreign;
