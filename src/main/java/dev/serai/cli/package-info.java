/** The commands of {@code serai}. */
package dev.serai.cli;
