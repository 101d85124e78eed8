/** Sets up the gateway's log. */
package dev.serai.app.logging;
