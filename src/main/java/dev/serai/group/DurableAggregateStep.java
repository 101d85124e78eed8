package dev.serai.group;

import dev.serai.broker.BrokerException;
import dev.serai.channel.Bodies;
import dev.serai.group.GroupAssembler.StoredDocument;
import dev.serai.settings.SetupException;
import java.io.IOException;
import java.util.Map;
import java.util.Set;
import org.apache.camel.AsyncCallback;
import org.apache.camel.CamelContext;
import org.apache.camel.Consumer;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.model.AggregateDefinition;
import org.apache.camel.processor.aggregate.AggregateProcessor;
import org.apache.camel.processor.aggregate.MemoryAggregationRepository;
import org.apache.camel.spi.RouteIdAware;
import org.apache.camel.spi.WrapAwareProcessor;
import org.apache.camel.support.CamelContextHelper;
import org.apache.camel.support.processor.DelegateAsyncProcessor;
import org.apache.camel.support.service.ServiceHelper;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Stands in for Camel's aggregator in a route. Arriving exchanges join durable groups, and the steps inside the
 * {@code aggregate} read the channel of the complete ones. Camel's own processor checks the options and starts those
 * steps, and is given exchanges only where the step cannot be durable.
 */
final class DurableAggregateStep extends DelegateAsyncProcessor implements WrapAwareProcessor {
    private static final Logger LOG = LoggerFactory.getLogger(DurableAggregateStep.class);

    private final CamelContext context;
    private final AggregateDefinition definition;
    private final AggregateProcessor camels;
    private final Set<String> channelsInUse;
    private final String channel;
    private volatile @Nullable DurableAggregator aggregator;
    private @Nullable Consumer completed;

    DurableAggregateStep(
            CamelContext context,
            AggregateDefinition definition,
            AggregateProcessor camels,
            Set<String> channelsInUse) {
        super((Processor) camels);
        this.context = context;
        this.definition = definition;
        this.camels = camels;
        this.channelsInUse = channelsInUse;
        channel = AggregateSteps.channel(context, definition);
        if (camels.getAggregationRepository() == null) {
            // Or else it would log that it keeps the groups in memory.
            camels.setAggregationRepository(new MemoryAggregationRepository(camels.isOptimisticLocking()));
        }
    }

    @Override
    public Processor getWrapped() {
        return camels;
    }

    @Override
    public boolean process(Exchange exchange, AsyncCallback callback) {
        DurableAggregator durable = aggregator;
        if (durable == null) {
            if (Bodies.detach(exchange)) {
                return camels.process(exchange, callback);
            }
        } else {
            try {
                durable.aggregate(exchange);
            } catch (RuntimeException e) {
                exchange.setException(e);
            }
        }
        callback.done(true);
        return true;
    }

    @Override
    protected void doStart() throws Exception {
        super.doStart();
        if (AggregateSteps.whyInMemory(definition).isPresent()) {
            return;
        } else if (!channelsInUse.add(channel)) {
            giveUp("Another aggregate has the channel " + channel + "; give this one an id.");
            return;
        }
        DurableAggregator durable;
        try {
            durable = new DurableAggregator(context, channel, camels);
        } catch (SetupException noQueue) {
            channelsInUse.remove(channel);
            if (noQueue.getCause() instanceof BrokerException) {
                throw noQueue;
            }
            giveUp(String.valueOf(noQueue.getMessage()));
            return;
        }
        aggregator = durable;
        completed = context.getEndpoint("serai:" + channel + AggregateSteps.inheritedOptions(context, definition))
                .createConsumer(new CompletedGroups(durable.codec, camels.next().get(0)));
        if (completed instanceof RouteIdAware inRoute) {
            inRoute.setRouteId(camels.getRouteId());
        }
        ServiceHelper.startService(durable.groups, completed);
    }

    @Override
    protected void doStop() throws Exception {
        DurableAggregator durable = aggregator;
        if (durable != null && channelsInUse.remove(channel)) {
            ServiceHelper.stopService(durable.groups, completed);
            durable.forgetPartialResults();
            if (Boolean.TRUE.equals(CamelContextHelper.parseBoolean(context, definition.getForceCompletionOnStop()))) {
                durable.groups.completeAll(AggregateProcessor.COMPLETED_BY_FORCE);
            }
        }
        super.doStop();
    }

    private void giveUp(String why) {
        LOG.warn(
                "{}:{}: warning: This aggregate keeps its groups in memory, where a stop or a crash loses them. {}",
                definition.getLocation(),
                definition.getLineNumber(),
                why);
    }

    /** Gives a complete group its Java types again, and runs the steps inside the aggregate on it. */
    private static final class CompletedGroups extends DelegateAsyncProcessor {
        private final ExchangeCodec codec;

        CompletedGroups(ExchangeCodec codec, Processor steps) {
            super(steps);
            this.codec = codec;
        }

        @Override
        public boolean process(Exchange exchange, AsyncCallback callback) {
            try {
                codec.decode(new StoredDocument(Map.of(), Bodies.read(exchange)), exchange, Bodies.spool(exchange));
            } catch (IOException | RuntimeException e) {
                exchange.setException(e);
                callback.done(true);
                return true;
            }
            return processor.process(exchange, callback);
        }
    }
}
