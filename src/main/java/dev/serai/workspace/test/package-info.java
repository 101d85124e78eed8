/** Runs sample messages through users' routes, with the sources off and the sinks captured. */
package dev.serai.workspace.test;
