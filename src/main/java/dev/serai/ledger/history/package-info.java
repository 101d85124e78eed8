/** Each message's way through the gateway, and how to search it. */
package dev.serai.ledger.history;
