package dev.serai.channel;

import dev.serai.content.Content;
import dev.serai.content.Spool;
import java.io.IOException;
import java.lang.ref.Cleaner;
import java.nio.file.Path;
import java.util.Collection;
import java.util.function.Function;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.spi.UnitOfWork;
import org.apache.camel.support.SynchronizationAdapter;
import org.jspecify.annotations.Nullable;

/**
 * One unit of work's hold on scratch space. A part of a split has space of its own, which is freed when the part ends.
 * Any other copy of an exchange shares that of its original, and keeps it for as long as either runs.
 */
public final class ScratchScope extends SynchronizationAdapter {
    private static final String PROPERTY = "SeraiSpool";

    /** What a copy of the exchange does that finds this scope. */
    private enum Copies {
        SHARE,
        ARE_PARTS,
        /** The split's aggregation strategy may read a part's result after the part has ended. */
        ARE_PARTS_TO_JOIN
    }

    final Spool spool;
    private final Copies copies;
    private final @Nullable ScratchScope whole;
    private final Runnable release;
    private volatile @Nullable UnitOfWork owner;

    private ScratchScope(
            Spool spool, @Nullable UnitOfWork owner, Copies copies, @Nullable ScratchScope whole, Runnable release) {
        this.spool = spool;
        this.owner = owner;
        this.copies = copies;
        this.whole = whole;
        this.release = release;
    }

    /** The spool is closed by whoever lends it. */
    static void lend(Exchange exchange, Spool spool) {
        new ScratchScope(spool, null, Copies.SHARE, null, () -> {}).keepIn(exchange);
    }

    /** The scope of the exchange's unit of work, which is made if this is the first use. */
    @SuppressWarnings("ReferenceEquality")
    public static ScratchScope enter(Exchange exchange, Function<CamelContext, Path> folder) {
        UnitOfWork work = exchange.getUnitOfWork();
        ScratchScope known = (ScratchScope) exchange.getProperty(PROPERTY);
        if (known != null && known.owner == null) {
            known.owner = work;
        }
        if (known != null && (known.owner == work || work == null) && known.spool.isOpen()) {
            return known;
        }
        ScratchScope scope;
        if (known != null && known.copies == Copies.SHARE && known.spool.retain()) {
            scope = new ScratchScope(known.spool, work, Copies.SHARE, null, known.spool::release);
        } else {
            Spool spool = new Spool(folder.apply(exchange.getContext()));
            scope = new ScratchScope(spool, work, Copies.SHARE, known, spool::close);
        }
        scope.keepIn(exchange);
        exchange.getExchangeExtension().addOnCompletion(scope);
        return scope;
    }

    /** The link to the file lasts until nothing refers to the body any more. */
    public static boolean detachBody(Exchange exchange) {
        if (exchange.getMessage().getBody() instanceof ContentStream stream) {
            Spool spool = new Spool(Bodies.scratchFolder(exchange.getContext()));
            try {
                Content kept = spool.keep(stream.content());
                var unused = Detached.CLEANER.register(kept, spool::close);
                exchange.getMessage().setBody(new ContentStream(kept));
            } catch (IOException e) {
                spool.close();
                exchange.setException(e);
                return false;
            }
        }
        return true;
    }

    public void keepIn(Exchange exchange) {
        exchange.setProperty(PROPERTY, this);
    }

    /** Says that the copies which are made from now on are the parts of a split. */
    public void split(Exchange exchange, boolean joined) {
        new ScratchScope(spool, owner, joined ? Copies.ARE_PARTS_TO_JOIN : Copies.ARE_PARTS, null, () -> {})
                .keepIn(exchange);
    }

    @Override
    public void onDone(Exchange done) {
        // Camel hands a failed part's message to the whole, as it does any part's to an aggregation strategy.
        boolean needed = whole != null
                && whole.copies != Copies.SHARE
                && (whole.copies == Copies.ARE_PARTS_TO_JOIN
                        || done.isFailed()
                        || done.getExchangeExtension().isErrorHandlerHandledSet())
                && mayReferToFiles(done);
        if (needed) {
            java.util.Objects.requireNonNull(whole).spool.adopt(spool);
        } else {
            release.run();
        }
    }

    @Override
    public boolean allowHandover() {
        return false;
    }

    /** After everything else that the end of the exchange sets off, such as an {@code onCompletion}. */
    @Override
    public int getOrder() {
        return LOWEST;
    }

    private static boolean mayReferToFiles(Exchange exchange) {
        return mayReferToFiles(exchange.getMessage().getBody())
                || exchange.getProperties().values().stream().anyMatch(ScratchScope::mayReferToFiles)
                || (exchange.hasVariables()
                        && exchange.getVariables().values().stream().anyMatch(ScratchScope::mayReferToFiles));
    }

    private static boolean mayReferToFiles(@Nullable Object value) {
        return value instanceof ContentStream || value instanceof Content || value instanceof Collection;
    }

    /** Starts its thread only where a route needs it. */
    private static final class Detached {
        static final Cleaner CLEANER = Cleaner.create();
    }
}
