/** Durable groups: documents that wait for each other, and the routing steps that are built on them. */
package dev.serai.group;
