/** What all parts of a channel share: bodies, headers, settings and the backends. */
package dev.serai.channel;
