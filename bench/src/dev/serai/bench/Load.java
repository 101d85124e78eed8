package dev.serai.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import java.util.function.Predicate;

/** Sends numbered requests over kept-alive connections, from one thread, and times each answer. */
final class Load {
    private static final String ORDER_END = ",\"lines\":["
            + "{\"sku\":\"A-0012\",\"quantity\":3,\"price\":19.95,\"note\":\"deliver to the back door\"},".repeat(12)
            + "{\"sku\":\"B\"}],\"customer\":\"Example Trading Company\"}";

    private static final long STALL_NANOS = TimeUnit.SECONDS.toNanos(60);

    private final int port;
    private final int connections;
    private final IntFunction<byte[]> requests;
    private final Predicate<String> isAccepted;

    /** The time to each answer, in nanoseconds and in order of size. */
    record Result(long[] latencies) {
        int count() {
            return latencies.length;
        }

        double p99Millis() {
            return latencies[(int) (latencies.length * 0.99)] / 1e6;
        }
    }

    Load(int port, int connections, IntFunction<byte[]> requests, Predicate<String> isAccepted) {
        this.port = port;
        this.connections = connections;
        this.requests = requests;
        this.isAccepted = isAccepted;
    }

    /** Posts 1 KB JSON documents to /messages. */
    static Load json(int port, int connections) {
        return json(port, connections, "/messages", 202);
    }

    /** Posts the same to another path, which answers with this status. */
    static Load json(int port, int connections, String path, int status) {
        return json(port, connections, path, status, Load::order);
    }

    /** The same, but no document is like one of an earlier load. */
    static Load distinctJson(int port, int connections) {
        String end = ",\"load\":" + System.nanoTime() + ORDER_END;
        return json(port, connections, "/messages", 202, n -> "{\"order\":" + n + end);
    }

    /** Posts the documents that a function makes from the numbers. */
    static Load json(int port, int connections, String path, int status, IntFunction<String> orders) {
        IntFunction<byte[]> requests = n -> {
            String body = orders.apply(n);
            return ("POST " + path + " HTTP/1.1\r\nHost: bench\r\nContent-Type: application/json\r\nContent-Length: "
                            + body.length() + "\r\n\r\n" + body)
                    .getBytes(UTF_8);
        };
        return new Load(port, connections, requests, answer -> answer.startsWith("HTTP/1.1 " + status));
    }

    /** About 1 KB of JSON, with the number by which {@link Tally} counts it. */
    static String order(int number) {
        return "{\"order\":" + number + ORDER_END;
    }

    /**
     * Sends until the time or the count is up: flat out when the rate is zero, and otherwise on a fixed schedule, from
     * which latency then counts, so that a stall is not hidden by the requests that it holds back.
     */
    Result run(double seconds, int limit, double rate) throws IOException {
        java.util.stream.LongStream.Builder latencies = java.util.stream.LongStream.builder();
        Map<Wire, Long> sentAt = new HashMap<>();
        Deque<Wire> idle = new ArrayDeque<>();
        try (Selector selector = Selector.open()) {
            for (int i = 0; i < connections; i++) {
                Wire wire = new Wire(SocketChannel.open(new InetSocketAddress(InetAddress.getLoopbackAddress(), port)));
                wire.socket.register(selector, SelectionKey.OP_READ, wire);
                idle.add(wire);
            }
            long start = System.nanoTime();
            int sent = 0;
            while ((sent < limit && Bench.secondsSince(start) < seconds) || !sentAt.isEmpty()) {
                long due = rate == 0 ? System.nanoTime() : start + (long) (sent * 1e9 / rate);
                boolean maySend = !idle.isEmpty() && sent < limit && Bench.secondsSince(start) < seconds;
                if (maySend && due <= System.nanoTime()) {
                    sentAt.put(idle.peek(), due);
                    idle.remove().write(requests.apply(sent++));
                    continue;
                }
                await(selector, maySend, sentAt.values());
                for (SelectionKey key : selector.selectedKeys()) {
                    Wire wire = (Wire) key.attachment();
                    if (isAnswered(wire)) {
                        latencies.add(System.nanoTime() - sentAt.remove(wire));
                        idle.add(wire);
                    }
                }
                selector.selectedKeys().clear();
            }
        } finally {
            for (Wire wire : idle) {
                wire.socket.close();
            }
        }
        return new Result(latencies.build().sorted().toArray());
    }

    private boolean isAnswered(Wire wire) throws IOException {
        String answer = wire.read();
        if (answer != null && !isAccepted.test(answer)) {
            throw new IOException("A request was refused: " + answer);
        }
        return answer != null;
    }

    private static void await(Selector selector, boolean briefly, Collection<Long> sentAt) throws IOException {
        if (briefly) {
            if (selector.selectNow() == 0) {
                LockSupport.parkNanos(50_000);
            }
        } else if (selector.select(1000) == 0
                && sentAt.stream().anyMatch(time -> System.nanoTime() - time > STALL_NANOS)) {
            throw new IOException("A request has had no answer for a minute.");
        }
    }
}
