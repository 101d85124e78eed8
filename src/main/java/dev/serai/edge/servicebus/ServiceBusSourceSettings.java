package dev.serai.edge.servicebus;

import dev.serai.broker.servicebus.EntityAddress;
import dev.serai.broker.servicebus.ServiceBusLogin;
import dev.serai.broker.servicebus.ServiceBusSettings;
import dev.serai.settings.Setting;
import dev.serai.settings.SettingGroup;
import dev.serai.settings.Settings;
import dev.serai.settings.ValueType;
import java.util.Optional;

/** The settings of the shipped route that reads a queue or a subscription into the inbox. */
public final class ServiceBusSourceSettings {
    private static final String SOURCE = "serai.servicebus.source.";

    private static final Setting<String> ENTITY = Setting.optional(
            SOURCE + "entity", ValueType.TEXT, "The queue, or the topic, whose messages go into the inbox.");
    private static final Setting<String> SUBSCRIPTION =
            Setting.optional(SOURCE + "subscription", ValueType.TEXT, "The subscription, when the entity is a topic.");
    private static final Setting<String> CONNECTION_STRING = Setting.optional(
                    SOURCE + "connection-string",
                    ServiceBusSettings.CONNECTION_STRING_TYPE,
                    "For an entity outside the namespace of `serai.servicebus`; it needs the Listen right.")
            .secret();
    private static final Setting<String> NAMESPACE = Setting.optional(
                    SOURCE + "namespace",
                    ServiceBusSettings.HOST_TYPE,
                    "The host name of such a namespace, to sign in with Entra ID in place of a connection string.")
            .secret();

    public static final SettingGroup GROUP = SettingGroup.of(
            "Service Bus source",
            ENTITY,
            SUBSCRIPTION,
            CONNECTION_STRING,
            NAMESPACE,
            Setting.of(SOURCE + "sessions", ValueType.BOOLEAN, "false", "Whether the entity requires sessions."),
            Setting.optional(
                    SOURCE + "keep-properties",
                    ValueType.LIST,
                    "Application properties to keep, as `SeraiMeta.property.<name>`."),
            Setting.optional(
                    SOURCE + "claim-containers",
                    ValueType.LIST,
                    "The containers, in the account of `serai.blob`, that a sender's claim checks may point into."));

    private ServiceBusSourceSettings() {}

    /** What the shipped route reads, if it is switched on. Stops the start when its settings are not whole. */
    public static Optional<String> check(Settings settings) {
        if (!settings.isSet("serai.servicebus.source")) {
            return Optional.empty();
        }
        EntityAddress address = new EntityAddress(
                settings.get(ENTITY), settings.find(SUBSCRIPTION).orElse(null), false);
        ServiceBusLogin login = NamespaceConnections.login(
                settings.find(CONNECTION_STRING).orElse(""),
                settings.find(NAMESPACE).orElse(""),
                settings);
        return Optional.of(address + " in " + login.host());
    }
}
