package dev.serai.broker.artemis;

import dev.serai.broker.Envelope;
import org.apache.activemq.artemis.api.core.client.ClientMessage;

/**
 * A message that the server has lent to this node.
 *
 * @param number rises in the order of arrival
 */
record ReceivedMessage(long number, ConsumerPool.Slot slot, ClientMessage message, Envelope envelope) {}
