package dev.serai.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.serai.testing.as2.As2Message;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.UUID;

/**
 * Posts one AS2 message under ever new Message-IDs, from one thread, so that it takes little of the cores that it
 * shares. Each has a new connection, since OpenAS2 keeps none alive.
 */
final class As2Load {
    private static final int LONGEST_ANSWER = 16 * 1024;
    private static final int STALL_MILLIS = 60_000;

    private final InetSocketAddress address;
    private final ByteBuffer request;
    private final int idOffset;

    As2Load(int port, String path, As2Message message) {
        address = new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
        String id = UUID.randomUUID().toString();
        StringBuilder head = new StringBuilder("POST " + path + " HTTP/1.1\r\nHost: bench\r\nConnection: close\r\n");
        message.with("Message-ID", "<" + id + "@example.org>")
                .with("Content-Length", "" + message.body().length)
                .headers()
                .forEach((name, value) -> head.append(name + ": " + value + "\r\n"));
        idOffset = head.indexOf(id);
        request = ByteBuffer.allocateDirect(head.length() + 2 + message.body().length)
                .put((head + "\r\n").getBytes(ISO_8859_1))
                .put(message.body());
    }

    /** Keeps so many messages under way until the time is up, and gives the number that got a positive, signed MDN. */
    int run(int clients, int seconds) throws IOException {
        long start = System.nanoTime();
        int sent = 0;
        try (Selector selector = Selector.open()) {
            for (; sent < clients; sent++) {
                post(selector, ByteBuffer.allocate(LONGEST_ANSWER));
            }
            for (int confirmed = 0; confirmed < sent; selector.selectedKeys().clear()) {
                if (selector.select(STALL_MILLIS) == 0) {
                    throw new IOException("A message has had no answer for a minute.");
                }
                for (SelectionKey key : selector.selectedKeys()) {
                    ByteBuffer answer = (ByteBuffer) key.attachment();
                    if (isAnswered((SocketChannel) key.channel(), answer)) {
                        confirmed++;
                        if (Bench.secondsSince(start) < seconds) {
                            post(selector, answer.clear());
                            sent++;
                        }
                    }
                }
            }
        }
        return sent;
    }

    private void post(Selector selector, ByteBuffer answer) throws IOException {
        SocketChannel socket = SocketChannel.open(address);
        socket.write(request.put(idOffset, UUID.randomUUID().toString().getBytes(ISO_8859_1))
                .rewind());
        socket.configureBlocking(false).register(selector, SelectionKey.OP_READ, answer);
    }

    /** The answer ends when the server closes the connection. */
    private static boolean isAnswered(SocketChannel socket, ByteBuffer answer) throws IOException {
        int read;
        do {
            read = socket.read(answer);
        } while (read > 0);
        if (read == 0 && answer.hasRemaining()) {
            return false;
        }
        socket.close();
        String text = new String(answer.array(), 0, answer.position(), ISO_8859_1);
        if (!text.contains("MDN-sent-automatically; processed\r\n") || !text.contains("pkcs7-signature")) {
            throw new IOException("No positive signed MDN: " + text);
        }
        return true;
    }
}
