package dev.serai.testing.servicebus;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import org.apache.qpid.proton.message.Message;
import org.jspecify.annotations.Nullable;

/** A queue, a subscription or a dead-letter queue: its messages, their locks, and its sessions. */
final class Entity {
    static final String REASON = "DeadLetterReason";
    static final String DESCRIPTION = "DeadLetterErrorDescription";
    private static final int CAUSE_LIMIT = 4096;

    final EntityOptions options;
    final NavigableMap<Long, Stored> all = new TreeMap<>();
    final @Nullable Entity dead;
    int delivered;
    int completed;
    int expiredLocks;
    long quota = Long.MAX_VALUE;

    private final Entities namespace;
    private final ReadyMessages ready;
    private final NavigableSet<Stored> scheduled =
            new TreeSet<>(Comparator.comparingLong(Stored::due).thenComparingLong(stored -> stored.sequence));
    private final Map<UUID, Stored> locked = new HashMap<>();
    private final List<Consumer> consumers = new ArrayList<>();
    private final List<Consumer> waiting = new ArrayList<>();
    private final Map<String, Consumer> sessions = new HashMap<>();
    private long sequence;
    private long bytes;

    Entity(Entities namespace, EntityOptions options, boolean isDeadLetterQueue) {
        this.namespace = namespace;
        this.options = options;
        this.ready = new ReadyMessages(options.sessions());
        this.dead = isDeadLetterQueue ? null : new Entity(namespace, options.withSessions(false), true);
    }

    /** Locked, scheduled and dead messages all count. A send is refused once the quota is reached, not before. */
    void requireRoom(String address) {
        long size = bytes + dead.bytes;
        if (size >= quota) {
            throw new Refusal(
                    403,
                    "amqp:resource-limit-exceeded",
                    "The maximum entity size has been reached or exceeded for Queue: '" + address
                            + "'. Size of entity in bytes:" + size + ", Max entity size in bytes: " + quota
                            + ". QuotaType: EntitySize");
        }
    }

    void add(Message message) {
        Stored stored = new Stored(message);
        stored.scheduled = stored.due() > now();
        append(stored);
    }

    private void append(Stored stored) {
        stored.sequence = ++sequence;
        stored.enqueued = now();
        keep(stored);
        if (stored.scheduled) {
            scheduled.add(stored);
        } else {
            ready.add(stored);
        }
    }

    private void keep(Stored stored) {
        all.put(stored.sequence, stored);
        bytes += stored.size;
    }

    private void forget(Stored stored) {
        all.remove(stored.sequence);
        bytes -= stored.size;
    }

    void attach(Consumer consumer, boolean wantsSession) {
        if (wantsSession != options.sessions()) {
            throw Refusal.notAllowed(
                    wantsSession
                            ? "An entity that does not require sessions cannot have a sessionful receiver."
                            : "An entity that requires sessions cannot have a non-sessionful receiver.");
        } else if (!wantsSession) {
            consumers.add(consumer);
            consumer.attach();
        } else if (consumer.session == null) {
            waiting.add(consumer);
        } else if (sessions.containsKey(consumer.session)) {
            throw new Refusal(410, "com.microsoft:session-cannot-be-locked", "Another receiver has the session.");
        } else {
            lockSession(consumer, consumer.session);
        }
        dispatch();
    }

    /** Message locks outlive their link. A session that is closed in good order is free at once, at no cost. */
    void detach(Consumer consumer, boolean orderly) {
        consumer.attached = false;
        consumers.remove(consumer);
        waiting.remove(consumer);
        if (orderly && consumer.session != null && sessions.remove(consumer.session, consumer)) {
            unlockAll(consumer, false);
            dispatch();
        }
    }

    void complete(UUID token, Peer peer) {
        forget(unlock(token, peer));
        completed++;
    }

    void abandon(UUID token, Peer peer, Map<String, Object> changes) {
        Stored stored = unlock(token, peer);
        stored.properties.putAll(changes);
        giveBack(stored, true);
    }

    void deadLetter(UUID token, Peer peer, Map<String, Object> changes) {
        for (String name : List.of(REASON, DESCRIPTION)) {
            if (String.valueOf(changes.get(name)).length() > CAUSE_LIMIT) {
                throw new Refusal(400, "com.microsoft:argument-out-of-range", name + " is too long.");
            }
        }
        if (dead == null) {
            throw Refusal.notAllowed("A dead letter cannot be dead-lettered.");
        }
        Stored trial = new Stored(held(token, peer).view());
        trial.properties.putAll(changes);
        namespace.checkSize(trial.view());
        bury(unlock(token, peer), changes);
    }

    void cancel(long number) {
        Stored stored = all.get(number);
        if (stored != null && scheduled.remove(stored)) {
            forget(stored);
        }
    }

    long renew(UUID token, Peer peer) {
        return held(token, peer).lockedUntil = lockEnd();
    }

    long renewSession(String session, Peer peer) {
        Consumer holder = sessions.get(session);
        if (holder == null || holder.peer != peer) {
            throw Refusal.sessionLockLost();
        }
        return holder.sessionLockedUntil = lockEnd();
    }

    /** Ends the locks that have run out by the given time, and activates what is due. */
    void tick(long lockTime) {
        for (Consumer holder : List.copyOf(sessions.values())) {
            if (holder.sessionLockedUntil <= lockTime) {
                expiredLocks++;
                sessions.remove(holder.session);
                consumers.remove(holder);
                holder.refuse(Refusal.sessionLockLost());
                unlockAll(holder, true);
            }
        }
        for (Map.Entry<UUID, Stored> lock : List.copyOf(locked.entrySet())) {
            if (!options.sessions() && lock.getValue().lockedUntil <= lockTime) {
                expiredLocks++;
                giveBack(locked.remove(lock.getKey()), true);
            }
        }
        for (Consumer consumer : List.copyOf(waiting)) {
            if (consumer.waitsUntil <= now()) {
                waiting.remove(consumer);
                consumer.refuse(new Refusal(408, "com.microsoft:timeout", "No session became free in time."));
            }
        }
        while (!scheduled.isEmpty() && scheduled.first().due() <= now()) {
            Stored stored = scheduled.pollFirst();
            forget(stored);
            stored.scheduled = false;
            append(stored);
        }
        dispatch();
        if (dead != null) {
            dead.tick(lockTime);
        }
    }

    void dispatch() {
        while (!waiting.isEmpty()) {
            String free = ready.longestWaiting(session -> !sessions.containsKey(session));
            if (free == null) {
                break;
            }
            lockSession(waiting.remove(0), free);
        }
        boolean moved = true;
        while (moved && !ready.isEmpty()) {
            moved = false;
            for (Consumer consumer : List.copyOf(consumers)) {
                moved |= consumer.hasCredit() && deliverNext(consumer);
            }
            Collections.rotate(consumers, 1);
        }
    }

    private boolean deliverNext(Consumer consumer) {
        Stored stored = ready.poll(consumer.session);
        if (stored == null) {
            return false;
        }
        if (dead != null && stored.hasExpired(now())) {
            bury(stored, Map.of(REASON, "TTLExpiredException", DESCRIPTION, "The message expired."));
            return true;
        }
        UUID token = UUID.randomUUID();
        stored.holder = consumer;
        stored.lockedUntil = lockEnd();
        locked.put(token, stored);
        delivered++;
        consumer.deliver(token, stored.view());
        return true;
    }

    private void lockSession(Consumer consumer, String session) {
        consumer.session = session;
        consumer.sessionLockedUntil = lockEnd();
        sessions.put(session, consumer);
        ready.accepted(session);
        consumers.add(consumer);
        consumer.attach();
    }

    private Stored held(UUID token, Peer peer) {
        Stored stored = locked.get(token);
        if (stored == null || stored.holder.peer != peer) {
            throw options.sessions() ? Refusal.sessionLockLost() : Refusal.messageLockLost();
        }
        return stored;
    }

    private Stored unlock(UUID token, Peer peer) {
        held(token, peer);
        return locked.remove(token);
    }

    private void unlockAll(Consumer holder, boolean counts) {
        for (Map.Entry<UUID, Stored> lock : List.copyOf(locked.entrySet())) {
            if (lock.getValue().holder == holder) {
                giveBack(locked.remove(lock.getKey()), counts);
            }
        }
    }

    private void giveBack(Stored stored, boolean counts) {
        stored.holder = null;
        stored.deliveries += counts ? 1 : 0;
        if (dead != null && stored.deliveries >= options.maxDeliveries()) {
            String description = "Message could not be consumed after " + stored.deliveries + " delivery attempts.";
            bury(stored, Map.of(REASON, "MaxDeliveryCountExceeded", DESCRIPTION, description));
        } else {
            ready.add(stored);
        }
    }

    /** A dead letter keeps its sequence number and its time. */
    private void bury(Stored stored, Map<String, Object> changes) {
        forget(stored);
        stored.holder = null;
        stored.properties.putAll(changes);
        dead.keep(stored);
        dead.ready.add(stored);
        dead.dispatch();
    }

    private long lockEnd() {
        return now() + options.lock().toMillis();
    }

    static long now() {
        return System.currentTimeMillis();
    }
}
