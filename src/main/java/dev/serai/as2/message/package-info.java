/** Reads and writes AS2 messages and their receipts. */
package dev.serai.as2.message;
