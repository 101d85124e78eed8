/** Reads and builds JSON. */
package dev.serai.payload.convert.json;
