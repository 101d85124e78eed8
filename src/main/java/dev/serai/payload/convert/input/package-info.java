/** What every conversion starts from: the document, its options and its limits. */
package dev.serai.payload.convert.input;
