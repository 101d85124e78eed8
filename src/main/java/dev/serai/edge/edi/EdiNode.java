package dev.serai.edge.edi;

import dev.serai.channel.Backends;
import dev.serai.channel.ContextPlugins;
import dev.serai.channel.deadletter.DeadLetterListener;
import dev.serai.edge.KameletUse;
import dev.serai.edge.edi.agreement.Agreement;
import dev.serai.edge.edi.agreement.AgreementDirectory;
import dev.serai.edge.edi.agreement.EdiSettings;
import dev.serai.edge.edi.state.ControlNumbers;
import dev.serai.edge.edi.state.ReceivedLog;
import dev.serai.edge.edi.state.SentLog;
import dev.serai.group.GroupChannels;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.camel.CamelContext;
import org.apache.camel.Processor;
import org.apache.camel.builder.RouteBuilder;
import org.jspecify.annotations.Nullable;

/** What the EDI sinks of one Camel context share: the agreements, the groups that wait, and their own channels. */
public final class EdiNode {
    private final CamelContext context;
    private final AgreementDirectory agreements;
    private final Set<String> receiving = new HashSet<>();
    private final AtomicBoolean installed = new AtomicBoolean();
    private @Nullable Running running;

    private record Running(Trading trading, AwaitedAcks awaited, OutboundBatches batches) {}

    private EdiNode(CamelContext context) {
        this.context = context;
        agreements = AgreementDirectory.of(context);
    }

    /** Reads the agreements and adds their routes, if this is the context's first use of EDI. */
    public static EdiNode of(CamelContext context) throws Exception {
        EdiNode node = ContextPlugins.getOrAdd(context, EdiNode.class, () -> new EdiNode(context));
        if (node.installed.compareAndSet(false, true)) {
            node.addRoutes();
            // What waits must time out even if no sink is left in the routes.
            context.addStartupListener((started, already) -> node.run());
        }
        return node;
    }

    /** Whether the ledger remembers an interchange or a control number, which would change what a test of routes finds. */
    public static boolean hasTraded(CamelContext context) {
        EdiNode node = context.getCamelContextExtension().getContextPlugin(EdiNode.class);
        Backends backends = Backends.of(context);
        return node != null
                && node.agreements.all().stream()
                        .anyMatch(agreement -> !new ReceivedLog(backends, agreement)
                                        .latest(1)
                                        .isEmpty()
                                || !new SentLog(backends, agreement).latest(1).isEmpty());
    }

    /** Tells {@code serai check} of the channels and files that the agreements bring. */
    static void describe(AgreementDirectory agreements, KameletUse use) {
        for (String store : List.of(OutboundBatches.CHANNEL, AwaitedAcks.CHANNEL)) {
            use.reads(store);
            use.reads(GroupChannels.timersOf(store));
        }
        for (Agreement agreement : agreements.all()) {
            agreement.receiving().definitionPaths().forEach(use::needs);
            if (agreement.routing().sendsByAs2()) {
                use.reads(agreement.routing().sendChannel());
            }
        }
    }

    OutboundBatches batches() throws Exception {
        return run().batches();
    }

    /** Starts to split what is stored for this channel of transactions. */
    synchronized void receiveFor(String channel) throws Exception {
        Running parts = run();
        if (receiving.add(channel)) {
            parts.trading().channels().declare(channel);
            read(
                    parts.trading(),
                    InterchangeReceiver.inputOf(channel),
                    new InterchangeReceiver(
                            parts.trading(), new AckMatcher(parts.trading(), parts.awaited()), channel));
        }
    }

    private synchronized Running run() throws Exception {
        if (running == null) {
            Backends backends = Backends.of(context);
            ChannelWriter channels = new ChannelWriter(context);
            context.addService(channels, true, true);
            for (Agreement agreement : agreements.all()) {
                Agreement.Routing routing = agreement.routing();
                channels.declare(routing.sendChannel());
                channels.declare(routing.ackChannel());
                channels.declare(routing.receiveChannel().orElse(routing.ackChannel()));
            }
            channels.declare(OutboundBatches.CHANNEL);
            channels.declare(AwaitedAcks.CHANNEL);
            Trading trading = new Trading(
                    context,
                    backends,
                    agreements,
                    channels,
                    new ControlNumbers(
                            backends.ledger().records(),
                            backends.settings().get(EdiSettings.RETENTION),
                            backends.clock()));
            context.getCamelContextExtension().addContextPlugin(DeadLetterListener.class, new SilenceLetters(trading));
            AwaitedAcks awaited = new AwaitedAcks(trading);
            OutboundBatches batches = new OutboundBatches(trading, awaited);
            read(trading, AwaitedAcks.CHANNEL, new InterchangeResender(trading, awaited));
            read(
                    trading,
                    OutboundBatches.CHANNEL,
                    exchange -> batches.add(exchange, EdiHeaders.text(exchange, EdiHeaders.AGREEMENT)));
            running = new Running(trading, awaited, batches);
        }
        return running;
    }

    private void read(Trading trading, String channel, Processor processor) throws Exception {
        trading.channels().declare(channel);
        context.addService(
                context.getEndpoint("serai:" + channel).createConsumer(PendingFault.before(processor)), true, true);
    }

    /** Each agreement has a channel of its own, so that one partner's outage holds up no other. */
    private void addRoutes() throws Exception {
        RouteBuilder.addRoutes(
                context,
                routes -> agreements.all().stream()
                        .map(Agreement::routing)
                        .filter(Agreement.Routing::sendsByAs2)
                        .forEach(routing -> routes.from("serai:" + routing.sendChannel())
                                .routeId(routing.sendChannel())
                                .to("kamelet:serai-as2-sink?partner="
                                        + routing.as2Partner().orElseThrow())));
    }
}
