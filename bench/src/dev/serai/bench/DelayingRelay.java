package dev.serai.bench;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.locks.LockSupport;

/** Makes a server on loopback seem far away. It goes on reading while bytes wait, so it limits no throughput. */
final class DelayingRelay implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 16, InetAddress.getLoopbackAddress());
    private final long eachWayNanos;

    /** No bytes stand for the end of the stream. */
    private record Chunk(byte[] bytes, long due) {}

    @FunctionalInterface
    private interface Work {
        void run() throws IOException, InterruptedException;
    }

    DelayingRelay(int serverPort, Duration roundTrip) throws IOException {
        eachWayNanos = roundTrip.toNanos() / 2;
        untilClosed(() -> {
            while (true) {
                Socket client = listener.accept();
                Socket server = new Socket(InetAddress.getLoopbackAddress(), serverPort);
                relay(client, server);
                relay(server, client);
            }
        });
    }

    int port() {
        return listener.getLocalPort();
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }

    private void relay(Socket from, Socket to) throws IOException {
        to.setTcpNoDelay(true);
        BlockingQueue<Chunk> onTheWay = new LinkedBlockingQueue<>();
        untilClosed(() -> {
            try {
                InputStream in = from.getInputStream();
                byte[] buffer = new byte[64 * 1024];
                for (int read = in.read(buffer); read > 0; read = in.read(buffer)) {
                    onTheWay.add(new Chunk(Arrays.copyOf(buffer, read), System.nanoTime() + eachWayNanos));
                }
            } finally {
                onTheWay.add(new Chunk(new byte[0], 0));
            }
        });
        untilClosed(() -> {
            try (to) {
                for (Chunk chunk = onTheWay.take(); chunk.bytes().length > 0; chunk = onTheWay.take()) {
                    while (chunk.due() - System.nanoTime() > 0) {
                        LockSupport.parkNanos(chunk.due() - System.nanoTime());
                    }
                    to.getOutputStream().write(chunk.bytes());
                }
            }
        });
    }

    private static void untilClosed(Work work) {
        Thread thread = new Thread(
                () -> {
                    try {
                        work.run();
                    } catch (IOException | InterruptedException closed) {
                        return;
                    }
                },
                "relay");
        thread.setDaemon(true);
        thread.start();
    }
}
