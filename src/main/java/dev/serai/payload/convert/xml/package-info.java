/** Reads, writes, repairs and converts XML. */
package dev.serai.payload.convert.xml;
