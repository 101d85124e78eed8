package dev.serai.broker.servicebus;

/** A channel's queue: how to send to it, and how to look into it and into its dead-letter queue. */
record ServiceBusQueue(
        EntityAddress address, EntitySender sender, QueueDepthEstimator depthEstimator, QueueDepthEstimator dead) {
    ServiceBusQueue(NamespaceConnection namespace, EntityAddress address) {
        this(
                address,
                namespace.sender(address.entity()),
                new QueueDepthEstimator(namespace, address),
                new QueueDepthEstimator(namespace, address.deadLetters()));
    }
}
