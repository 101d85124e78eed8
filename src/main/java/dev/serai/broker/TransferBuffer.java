package dev.serai.broker;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** Gathers what a subscription delivers into the batches of a {@link Transfer}. */
public final class TransferBuffer {
    /** The most messages in a batch. Their bodies are in memory. */
    public static final int WINDOW = 32;

    private static final long MILLIS_FOR_THE_FIRST = 300;
    private static final long MILLIS_FOR_ANOTHER = 3;

    private final BlockingQueue<Transfer.Item> arrived = new LinkedBlockingQueue<>();

    public void add(Transfer.Item item) {
        arrived.add(item);
    }

    /** Empty when nothing arrives within a moment. */
    public List<Transfer.Item> take() throws InterruptedException {
        List<Transfer.Item> batch = new ArrayList<>();
        Transfer.Item next = arrived.poll(MILLIS_FOR_THE_FIRST, TimeUnit.MILLISECONDS);
        while (next != null) {
            batch.add(next);
            next = batch.size() < WINDOW ? arrived.poll(MILLIS_FOR_ANOTHER, TimeUnit.MILLISECONDS) : null;
        }
        return batch;
    }
}
