/** Converts CSV. */
package dev.serai.payload.convert.csv;
