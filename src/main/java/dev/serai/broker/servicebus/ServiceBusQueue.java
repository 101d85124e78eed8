package dev.serai.broker.servicebus;

/** A channel's queue: how to send to it, and how to look into it and into its dead-letter queue. */
record ServiceBusQueue(Address address, EntitySender sender, Census census, Census dead) {
    ServiceBusQueue(Namespace namespace, Address address) {
        this(
                address,
                namespace.sender(address.entity()),
                new Census(namespace, address),
                new Census(namespace, address.deadLetters()));
    }
}
