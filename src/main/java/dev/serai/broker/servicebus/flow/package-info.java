/** Decides which messages share a request to Service Bus, and how many are asked for ahead. It makes no request. */
package dev.serai.broker.servicebus.flow;
