package dev.serai.edge.http;

import dev.serai.settings.Setting;
import dev.serai.settings.SettingGroup;
import dev.serai.settings.Settings;
import dev.serai.settings.SetupException;
import dev.serai.settings.ValueType;
import java.net.URI;
import java.time.Duration;
import java.util.List;

/** The settings of the intake port. */
public final class HttpSettings {
    public static final PortSettings LISTENER = PortSettings.declare(
            "serai.http", "the intake; any but loopback needs API keys, JWT or `allow-anonymous`", 8080);

    static final Setting<List<String>> API_KEYS = Setting.optional(
                    "serai.http.api-keys",
                    ValueType.LIST,
                    "Comma-separated keys, one of which a sender gives as `X-API-Key` or as a bearer token.")
            .secret();
    static final Setting<String> JWT_ISSUER =
            Setting.optional("serai.http.jwt.issuer", ValueType.TEXT, "Accepts JWT bearer tokens whose `iss` is this.");
    static final Setting<String> JWT_AUDIENCE =
            Setting.optional("serai.http.jwt.audience", ValueType.TEXT, "What a token's `aud` must hold.");
    static final Setting<URI> JWT_JWKS_URL = Setting.optional(
            "serai.http.jwt.jwks-url", ValueType.HTTP_URL, "Where the issuer publishes its signing keys.");
    static final Setting<Boolean> ALLOW_ANONYMOUS = Setting.of(
            "serai.http.allow-anonymous",
            ValueType.BOOLEAN,
            "false",
            "Lets the intake listen beyond loopback with no keys, behind a proxy that checks senders.");
    static final Setting<Duration> IDLE_TIMEOUT = Setting.of(
            "serai.http.idle-timeout",
            ValueType.POSITIVE_DURATION,
            "60s",
            "A sender that sends nothing for this long is cut off.");
    static final Setting<Integer> MAX_REQUESTS = Setting.of(
            "serai.http.max-requests",
            ValueType.integer(1, 100_000),
            "512",
            "How many fully received requests may await their answer; more get 429.");
    static final Setting<Integer> MAX_CONNECTIONS = Setting.of(
            "serai.http.max-connections",
            ValueType.integer(1, 1_000_000),
            "4096",
            "Beyond this many, the connection that has been quiet longest is closed.");

    public static final SettingGroup GROUP = SettingGroup.of(
            "HTTP intake",
            LISTENER.host(),
            LISTENER.port(),
            LISTENER.certificate(),
            LISTENER.key(),
            API_KEYS,
            JWT_ISSUER,
            JWT_AUDIENCE,
            JWT_JWKS_URL,
            ALLOW_ANONYMOUS,
            IDLE_TIMEOUT,
            MAX_REQUESTS,
            MAX_CONNECTIONS);

    public static final Setting<URI> DELIVER_URL = Setting.optional(
                    "serai.deliver.url",
                    ValueType.HTTP_URL,
                    "The shipped routes POST each document here instead of writing it to `out/<type>/`.")
            .secret();
    public static final SettingGroup DELIVERY = SettingGroup.of(
            "Delivery",
            DELIVER_URL,
            Setting.optional("serai.deliver.authorization", ValueType.TEXT, "The `Authorization` header for that URL.")
                    .secret(),
            Setting.of(
                    "serai.deliver.connect-timeout",
                    ValueType.POSITIVE_DURATION,
                    "10s",
                    "How long to wait for a connection."),
            Setting.of(
                    "serai.deliver.response-timeout",
                    ValueType.POSITIVE_DURATION,
                    "30s",
                    "How long the receiver may neither read nor answer."));

    private HttpSettings() {}

    /** Stops the start when the intake would be open to the network by accident, or JWT is half set up. */
    public static void check(Settings settings) {
        boolean jwt = settings.isSet("serai.http.jwt");
        if (jwt) {
            List.<Setting<?>>of(JWT_ISSUER, JWT_AUDIENCE, JWT_JWKS_URL).forEach(settings::get);
        }
        boolean guarded = jwt || !settings.find(API_KEYS).orElse(List.of()).isEmpty();
        String host = settings.get(LISTENER.host());
        boolean loopback =
                host.equalsIgnoreCase("localhost") || host.equals("::1") || host.matches("127(\\.\\d{1,3}){3}");
        if (!loopback && !guarded && !settings.get(ALLOW_ANONYMOUS)) {
            throw new SetupException("serai.http.host=" + host + " would let anyone send messages. Set "
                    + API_KEYS.key() + " or serai.http.jwt.*, or else " + ALLOW_ANONYMOUS.key() + "=true.");
        }
    }
}
