package dev.serai.workflow.file.store;

import dev.serai.channel.ContextPlugins;
import dev.serai.edge.remote.RemoteConnectionPool;
import dev.serai.edge.remote.RemoteFileWriter;
import dev.serai.edge.remote.RemotePath;
import dev.serai.edge.remote.RemoteServer;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.camel.CamelContext;
import org.apache.camel.support.service.ServiceSupport;
import org.jspecify.annotations.Nullable;

/** A site in use: its connections, which all workflows of a gateway share, and its writers. */
public final class FileStore {
    private static final Duration TAKEOVER = Duration.ofSeconds(30);

    private final CamelContext context;
    private final FileSite site;
    private final RemoteServer<?> server;
    private final RemoteConnectionPool pool;
    private final RemoteFileWriter replacing;
    private final RemoteFileWriter creating;

    /** Work on the files of one connection. */
    @FunctionalInterface
    public interface Session<T> {
        T run(RootedFiles files) throws IOException, InterruptedException;
    }

    private record Outcome<T>(Optional<T> result, @Nullable FileRequestException refusal) {}

    private FileStore(CamelContext context, FileSite site) {
        this.context = context;
        this.site = site;
        server = site.server().apply(context);
        pool = new RemoteConnectionPool(server, site.connections());
        replacing = new RemoteFileWriter(context, server, RemoteFileWriter.IfExists.REPLACE, pool, TAKEOVER);
        creating = new RemoteFileWriter(context, server, RemoteFileWriter.IfExists.FAIL, pool, TAKEOVER);
    }

    /** Throws a {@link SetupException} for a login that cannot be used. It opens no connection. */
    public static FileStore of(CamelContext context, FileSite site) {
        return ContextPlugins.getOrAdd(context, Open.class, () -> Open.in(context))
                .stores
                .computeIfAbsent(site.identity(), unused -> new FileStore(context, site));
    }

    public String describe(RemotePath path) {
        return server.describe(site.place(path));
    }

    public <T> T use(Session<T> session) throws IOException, InterruptedException {
        Outcome<T> outcome = pool.use(files -> {
            try {
                return new Outcome<>(Optional.of(session.run(new RootedFiles(context, site, files))), null);
            } catch (FileRequestException e) {
                // Nothing is wrong with the connection, and a new login for every missing file would be dear.
                return new Outcome<>(Optional.empty(), e);
            }
        });
        FileRequestException refusal = outcome.refusal();
        if (refusal != null) {
            throw refusal;
        }
        return outcome.result().orElseThrow();
    }

    CamelContext context() {
        return context;
    }

    RemoteFileWriter writer(boolean overwrite) {
        return overwrite ? replacing : creating;
    }

    /** The stores of one Camel context, which end with it. */
    private static final class Open extends ServiceSupport {
        private final Map<String, FileStore> stores = new ConcurrentHashMap<>();

        static Open in(CamelContext context) {
            Open open = new Open();
            try {
                context.addService(open, true, true);
            } catch (Exception e) {
                throw new IllegalStateException("Camel takes no more services.", e);
            }
            return open;
        }

        @Override
        protected void doStop() {
            stores.values().forEach(store -> store.pool.close());
            stores.clear();
        }
    }
}
