package dev.serai.bench;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.EnumMap;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.atomic.LongAdder;
import jdk.jfr.consumer.RecordingStream;
import org.apache.activemq.artemis.api.core.Interceptor;
import org.apache.activemq.artemis.core.protocol.core.Packet;
import org.apache.activemq.artemis.core.protocol.core.impl.PacketImpl;
import org.apache.activemq.artemis.spi.core.protocol.RemotingConnection;

/**
 * Runs in the Artemis server, and counts its clients' packets and its own disk work. Artemis has no counter of syncs, so
 * those come from the JVM's flight recorder. The totals go to a file, about once a second.
 */
public final class BrokerCounters implements Interceptor {
    /** The system property that names the file. */
    static final String FILE = "bench.counters";

    private final Map<Cost, LongAdder> totals = new EnumMap<>(Cost.class);

    public BrokerCounters() {
        for (Cost cost : Cost.values()) {
            totals.put(cost, new LongAdder());
        }
        RecordingStream disk = new RecordingStream();
        disk.enable("jdk.FileForce").withoutThreshold().withoutStackTrace();
        disk.enable("jdk.FileWrite").withoutThreshold().withoutStackTrace();
        disk.onEvent("jdk.FileForce", sync -> {
            add(Cost.SYNCS, 1);
            add(Cost.SYNC_TIME, sync.getDuration().toNanos() / 1000);
        });
        disk.onEvent("jdk.FileWrite", write -> add(Cost.JOURNAL_BYTES, write.getLong("bytesWritten")));
        disk.onFlush(() -> publish(Path.of(System.getProperty(FILE))));
        disk.startAsync();
    }

    /** The benchmark's side: the totals that the server has last written. */
    static Map<Cost, Double> read(Path file) throws IOException {
        Properties written = new Properties();
        try (InputStream in = Files.newInputStream(file)) {
            written.load(in);
        }
        Map<Cost, Double> totals = new EnumMap<>(Cost.class);
        written.forEach((name, total) -> totals.put(Cost.valueOf((String) name), Double.valueOf((String) total)));
        return totals;
    }

    @Override
    public boolean intercept(Packet packet, RemotingConnection connection) {
        Cost kind =
                switch (packet.getType()) {
                    case PacketImpl.SESS_SEND -> Cost.SENDS;
                    case PacketImpl.SESS_INDIVIDUAL_ACKNOWLEDGE -> Cost.ACKNOWLEDGEMENTS;
                    case PacketImpl.SESS_FLOWTOKEN -> Cost.CREDITS;
                    case PacketImpl.SESS_COMMIT -> Cost.COMMITS;
                    case PacketImpl.SESS_QUEUEQUERY -> Cost.QUEUE_QUERIES;
                    default -> Cost.OTHER_PACKETS;
                };
        add(kind, 1);
        return true;
    }

    private void add(Cost cost, long amount) {
        totals.get(cost).add(amount);
    }

    private void publish(Path file) {
        Properties written = new Properties();
        totals.forEach((cost, total) -> written.setProperty(cost.name(), total.toString()));
        Path next = file.resolveSibling(file.getFileName() + ".next");
        try {
            try (OutputStream out = Files.newOutputStream(next)) {
                written.store(out, null);
            }
            Files.move(next, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
