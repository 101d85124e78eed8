package dev.serai.edge;

import org.apache.camel.CamelContext;
import org.apache.camel.NamedNode;
import org.apache.camel.Processor;
import org.apache.camel.Route;
import org.apache.camel.spi.ProcessorFactory;
import org.apache.camel.support.PluginHelper;
import org.jspecify.annotations.Nullable;

/**
 * Builds the processors of some steps, and leaves the rest to the factory that was there. Unlike an interceptor, it
 * costs the other steps nothing.
 */
public final class StepFactory implements ProcessorFactory {
    private final Builder builder;
    private final ProcessorFactory others;

    /** Gives null for a step that is not its own. */
    @FunctionalInterface
    public interface Builder {
        @Nullable
        Processor build(Route route, NamedNode step) throws Exception;
    }

    private StepFactory(Builder builder, ProcessorFactory others) {
        this.builder = builder;
        this.others = others;
    }

    public static void add(CamelContext context, Builder builder) {
        context.getCamelContextExtension()
                .addContextPlugin(
                        ProcessorFactory.class, new StepFactory(builder, PluginHelper.getProcessorFactory(context)));
    }

    @Override
    public @Nullable Processor createProcessor(Route route, NamedNode step) throws Exception {
        Processor own = builder.build(route, step);
        return own != null ? own : others.createProcessor(route, step);
    }

    @Override
    public @Nullable Processor createChildProcessor(Route route, NamedNode step, boolean mandatory) throws Exception {
        return others.createChildProcessor(route, step, mandatory);
    }

    @Override
    public @Nullable Processor createProcessor(CamelContext context, String name, Object[] arguments) throws Exception {
        return others.createProcessor(context, name, arguments);
    }
}
