package dev.serai.workflow.file;

import dev.serai.content.Sha256;
import dev.serai.edge.remote.RemotePath;
import dev.serai.edge.remote.RemoteServer;
import dev.serai.settings.Secrets;
import dev.serai.settings.SetupException;
import dev.serai.settings.ValueType;
import dev.serai.workflow.file.store.FileRequestException;
import dev.serai.workflow.file.store.FileSite;
import dev.serai.workflow.spi.Connection;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import org.apache.camel.CamelContext;

/** The parameters of a connection, of which some have several names. It remembers what was read, to tell sites apart. */
final class ConnectionValues {
    private final Connection connection;
    private final StringBuilder read = new StringBuilder();

    ConnectionValues(Connection connection) {
        this.connection = connection;
    }

    boolean isManaged() {
        return connection.kind() == Connection.Kind.MANAGED;
    }

    /** Whether one of the names is in {@code connections.json} or has a value. */
    boolean has(String... names) {
        return Arrays.stream(names).anyMatch(connection::declares)
                || find(names).isPresent();
    }

    Optional<String> find(String... names) {
        Optional<String> value = Arrays.stream(names)
                .flatMap(name -> connection.value(name).stream())
                .filter(text -> !text.isBlank())
                .findFirst();
        read.append(names[0]).append('=').append(Sha256.of(value.orElse(""))).append('\n');
        return value;
    }

    <T> Optional<T> find(ValueType<T> type, String... names) {
        try {
            return find(names).map(String::strip).map(type.parser());
        } catch (IllegalArgumentException | FileRequestException e) {
            throw new SetupException(describe(names[0]) + " is not " + type.description() + ".");
        }
    }

    Optional<String> secret(String... names) {
        Optional<String> value = find(names);
        value.ifPresent(Secrets::addSetting);
        return value;
    }

    /** Reports the app setting to fill in, unless one of the names has a value. */
    void require(String meaning, boolean secret, String... names) {
        if (find(names).isEmpty()) {
            String name = Arrays.stream(names)
                    .filter(connection::declares)
                    .findFirst()
                    .orElse(names[0]);
            var unused = connection.require(name, meaning, secret);
        }
    }

    /** As the start of a sentence. */
    String describe(String name) {
        return "The parameter " + name + " of the connection " + name();
    }

    String name() {
        return connection.name();
    }

    /** Call it last. */
    FileSite site(
            Function<CamelContext, RemoteServer<?>> server,
            Optional<RemotePath> root,
            String formerRoot,
            int connections) {
        return new FileSite(
                Sha256.of(connection.kind() + "\n" + connection.api() + "\n" + name() + "\n" + read),
                server,
                root,
                formerRoot,
                connections);
    }
}
