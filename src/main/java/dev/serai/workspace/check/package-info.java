/** Reads routes and Kamelets as Camel does, starts nothing, and reports every problem with its file and line. */
package dev.serai.workspace.check;
