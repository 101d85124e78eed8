/** What is done to a folder of routes apart from running it: checks, tests and reloading. */
package dev.serai.workspace;
