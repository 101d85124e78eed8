package dev.serai.edge.events;

import dev.serai.settings.Setting;
import dev.serai.settings.SettingGroup;
import dev.serai.settings.ValueType;
import java.net.URI;
import java.util.List;

/** The webhook of the shipped flow, and the topic of sinks that name none. */
public final class EventSettings {
    static final Setting<String> PATH = Setting.of(
            "serai.events.path",
            ValueType.TEXT.where("a path such as /events", path -> path.matches("/[\\w./-]*")),
            "/events",
            "The webhook's path on the intake port. Any `serai.events` setting switches the webhook on.");
    static final Setting<List<String>> SECRET = Setting.optional(
                    "serai.events.secret",
                    ValueType.LIST.where(
                            "16 or more letters, digits, dots, dashes and underscores, or several such with commas between",
                            secrets -> !secrets.isEmpty()
                                    && secrets.stream().allMatch(secret -> secret.matches("[\\w.-]{16,}"))),
                    "What the webhook's query parameter `code` must be; during a change, give both the old and the new"
                            + " one. It stands in for the intake's API keys and JWT.")
            .secret();
    static final Setting<Boolean> SPLIT_BATCHES = Setting.of(
            "serai.events.split-batches",
            ValueType.BOOLEAN,
            "true",
            "Whether each event of a batch is a message of its own, and so is recognised when it comes again in another"
                    + " batch.");
    static final Setting<URI> URL = Setting.optional(
                    "serai.event-grid.url",
                    ValueType.HTTP_URL,
                    "The endpoint of the topic that events are published to.")
            .secret();
    static final Setting<String> SCHEMA = Setting.of(
            "serai.event-grid.schema",
            ValueType.choice("cloudevents", "event-grid"),
            "cloudevents",
            "The topic's input schema, `cloudevents` or `event-grid`.");
    static final Setting<String> KEY = Setting.optional(
                    "serai.event-grid.key", ValueType.TEXT, "The topic's access key.")
            .secret();
    static final Setting<String> AUTHORIZATION = Setting.optional(
                    "serai.event-grid.authorization",
                    ValueType.TEXT,
                    "The value of an Authorization header to publish with.")
            .secret();
    static final Setting<String> AUTH = Setting.optional(
            "serai.event-grid.auth", ValueType.TEXT, "The name of a login to publish with, such as an `entra` one.");

    public static final SettingGroup GROUP = SettingGroup.of(
            "Event Grid and CloudEvents", PATH, SECRET, SPLIT_BATCHES, URL, SCHEMA, KEY, AUTHORIZATION, AUTH);

    private EventSettings() {}
}
