package dev.serai.broker.servicebus.flow;

import java.util.concurrent.TimeUnit;

/**
 * Says how many messages to ask for beyond the window, so that a quick route does not wait a round trip for each. It is
 * as many as were lately done in a quarter of a second, so a slow route keeps no message from other nodes. Its owner
 * supplies the locking and the time, in nanoseconds of a monotonic clock.
 */
public final class ReadAhead {
    private static final long PERIOD = TimeUnit.MILLISECONDS.toNanos(250);
    private static final int MOST_MESSAGES = 128;
    private static final long MOST_BYTES = 32L << 20;

    /** Fewer in a period are no sign that another will be wanted soon. */
    private static final int FEWEST = 8;

    private final int most;
    private long periodStart;
    private int inThisPeriod;
    private int inLastPeriod;

    private ReadAhead(int most) {
        this.most = most;
    }

    public static ReadAhead none() {
        return new ReadAhead(0);
    }

    /** Messages are asked for before their size is known, so each counts as the largest that there can be. */
    public static ReadAhead forMessagesUpTo(long bytes) {
        return new ReadAhead((int) Math.min(MOST_MESSAGES, MOST_BYTES / bytes));
    }

    public int most() {
        return most;
    }

    /** Notes that work on a message has ended. Slow work gains little by reading ahead, and does not count. */
    public void done(long began, long now) {
        if (now - began < PERIOD) {
            advance(now);
            inThisPeriod++;
        }
    }

    public void reset() {
        inThisPeriod = 0;
        inLastPeriod = 0;
    }

    public int messages(long now) {
        advance(now);
        int pace = Math.max(inThisPeriod, inLastPeriod);
        return pace < FEWEST ? 0 : Math.min(pace, most);
    }

    private void advance(long now) {
        if ((inThisPeriod == 0 && inLastPeriod == 0) || now - periodStart >= 2 * PERIOD) {
            reset();
            periodStart = now;
        } else if (now - periodStart >= PERIOD) {
            inLastPeriod = inThisPeriod;
            inThisPeriod = 0;
            periodStart += PERIOD;
        }
    }
}
