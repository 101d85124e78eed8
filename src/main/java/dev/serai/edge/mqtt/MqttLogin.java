package dev.serai.edge.mqtt;

import dev.serai.edge.connect.KameletOptions;
import dev.serai.edge.connect.PemTrustStore;
import dev.serai.settings.SetupException;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import javax.net.ssl.SSLSocketFactory;
import org.jspecify.annotations.Nullable;

/**
 * How to connect to a broker.
 *
 * @param session how long the broker keeps the session; null for one that ends with the connection
 */
record MqttLogin(
        String url,
        boolean five,
        String clientId,
        @Nullable Duration session,
        @Nullable String username,
        @Nullable String password,
        @Nullable SSLSocketFactory tls) {
    static MqttLogin of(KameletOptions options, String clientId, @Nullable Duration session) {
        URI url = options.get(MqttSettings.URL);
        Optional<Path> trust = options.find(MqttSettings.TRUST);
        if (trust.isPresent() && !List.of("ssl", "wss").contains(url.getScheme())) {
            throw new SetupException("Certificates to trust are given for MQTT, but the URL is neither ssl nor wss.");
        }
        return new MqttLogin(
                url.toString(),
                options.get(MqttSettings.VERSION).equals("5"),
                clientId,
                session,
                options.find(MqttSettings.USERNAME).orElse(null),
                options.find(MqttSettings.PASSWORD).orElse(null),
                trust.map(PemTrustStore::only).orElse(null));
    }

    /** Connects. The listener is called on the client's thread, in order, and may block. */
    MqttConnection connect(Consumer<MqttConnection.Publication> listener) throws IOException {
        return five ? new Mqtt5Connection(this, listener) : new Mqtt3Connection(this, listener);
    }

    @Override
    public String toString() {
        URI parsed = URI.create(url);
        return parsed.getScheme() + "://" + parsed.getRawAuthority();
    }
}
