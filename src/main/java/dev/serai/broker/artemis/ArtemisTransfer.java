package dev.serai.broker.artemis;

import dev.serai.broker.Subscription;
import dev.serai.broker.Transfer;
import dev.serai.broker.TransferBuffer;
import java.util.List;

/** Moves each message in one transaction. The server hands over scheduled ones only to a user who may manage it. */
record ArtemisTransfer(QueueControl control, String from, Subscription reader, TransferBuffer buffer)
        implements Transfer {
    @Override
    public List<Item> next() throws InterruptedException {
        List<Item> waiting = buffer.take();
        if (!waiting.isEmpty()) {
            return waiting;
        }
        String everyMessage = "";
        var unused = control.manageQueue(ArtemisMessages.queue(from), "deliverScheduledMessages", everyMessage);
        return buffer.take();
    }

    @Override
    public void close() {
        reader.close();
    }
}
