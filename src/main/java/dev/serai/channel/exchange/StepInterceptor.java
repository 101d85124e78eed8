package dev.serai.channel.exchange;

import dev.serai.channel.Bodies;
import dev.serai.channel.ScratchScope;
import dev.serai.channel.exchange.RouteStep.Kind;
import java.nio.file.Path;
import org.apache.camel.AsyncCallback;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.ExchangePropertyKey;
import org.apache.camel.NamedNode;
import org.apache.camel.Processor;
import org.apache.camel.model.ChoiceDefinition;
import org.apache.camel.model.ProcessorDefinition;
import org.apache.camel.model.SendDefinition;
import org.apache.camel.model.SplitDefinition;
import org.apache.camel.spi.InterceptStrategy;
import org.apache.camel.spi.WrapAwareProcessor;
import org.apache.camel.support.AsyncProcessorConverterHelper;
import org.apache.camel.support.processor.DelegateAsyncProcessor;
import org.jspecify.annotations.Nullable;

/** Goes round every step of every route, to keep the exchange's {@link RoutePosition} and its {@link ScratchScope}, and
 * to tell the {@link AttemptLog} of tracked values and failures. */
public final class StepInterceptor implements InterceptStrategy {
    private final RouteSteps.Reader steps = new RouteSteps.Reader();

    @Override
    public Processor wrapProcessorInInterceptors(
            CamelContext context, NamedNode node, Processor target, @Nullable Processor next) {
        return node instanceof ProcessorDefinition<?> definition
                ? new TrackedStep(definition, steps.take(definition), target)
                : AsyncProcessorConverterHelper.convert(target);
    }

    private static final class TrackedStep extends DelegateAsyncProcessor implements WrapAwareProcessor {
        private final Processor wrapped;
        private final RouteStep step;
        private final boolean isSplitThatJoins;
        private final boolean holdsExchanges;
        private final boolean mayTrack;
        private volatile @Nullable Path scratchFolder;

        TrackedStep(ProcessorDefinition<?> definition, RouteStep read, Processor target) {
            super(target);
            wrapped = target;
            step = read.at(new StepLocation(definition));
            isSplitThatJoins = definition instanceof SplitDefinition split
                    && (split.getAggregationStrategyBean() != null || split.getAggregationStrategy() != null);
            mayTrack = isSplitThatJoins || maySetHeaders(definition);
            holdsExchanges = definition.getShortName().equals("resequence");
        }

        @Override
        public Processor getWrapped() {
            return wrapped;
        }

        @Override
        public boolean process(Exchange exchange, AsyncCallback callback) {
            RoutePosition stored = RoutePosition.stored(exchange);
            RoutePosition here = stored.place(exchange);
            // A part or a recipient has an exchange of its own; a loop or a slip goes on to its next turn.
            RoutePosition after = stored.kind() == Kind.LOOP || stored.kind() == Kind.SLIP ? stored : here;
            ScratchScope scratch = ScratchScope.enter(exchange, this::scratchFolder);
            if (step.kind() == Kind.SPLIT) {
                scratch.split(exchange, isSplitThatJoins);
            } else if (holdsExchanges && !ScratchScope.detachBody(exchange)) {
                callback.done(true);
                return true;
            }
            if (stored.kind() == Kind.SPLIT) {
                // A part may come with headers of its own.
                AttemptLog.track(exchange);
            }
            ExchangePropertyKey index = step.kind() == Kind.LOOP
                    ? ExchangePropertyKey.LOOP_INDEX
                    : step.kind() == Kind.SPLIT ? ExchangePropertyKey.SPLIT_INDEX : null;
            Object outerIndex = index == null ? null : exchange.getProperty(index);
            RoutePosition inside = here.enter(step, exchange);
            inside.keepIn(exchange);
            return processor.process(exchange, sync -> {
                if (exchange.getException() != null) {
                    AttemptLog.failed(exchange, here.location(step.location()));
                } else if (mayTrack) {
                    AttemptLog.track(exchange);
                }
                // Camel copies a branch's properties to the whole, so all of this is set again.
                (exchange.getException() == null ? after : inside.failed(step, after, exchange)).keepIn(exchange);
                scratch.keepIn(exchange);
                if (index != null && (outerIndex != null || step.kind() == Kind.SPLIT)) {
                    exchange.setProperty(index, outerIndex);
                }
                callback.done(sync);
            });
        }

        /** A step that only runs other steps leaves the looking to them. */
        private static boolean maySetHeaders(ProcessorDefinition<?> definition) {
            return definition instanceof SendDefinition<?> send
                    ? !String.valueOf(send.getEndpointUri()).matches("(?s)(direct|kamelet|serai):.*")
                    : !(definition instanceof ChoiceDefinition || definition instanceof SplitDefinition);
        }

        /** The library binds the folder only when it opens its parts. */
        private Path scratchFolder(CamelContext context) {
            Path known = scratchFolder;
            if (known == null) {
                known = Bodies.scratchFolder(context);
                scratchFolder = known;
            }
            return known;
        }
    }
}
