package dev.serai.edge;

import dev.serai.settings.SetupException;
import dev.serai.settings.ValueType;
import java.util.Objects;
import org.apache.camel.CamelContext;
import org.apache.camel.CamelContextAware;
import org.apache.camel.Processor;
import org.apache.camel.support.service.ServiceSupport;
import org.jspecify.annotations.Nullable;

/** The processor inside a Kamelet: it gets its properties through setters, and checks them when its route starts. */
public abstract class KameletBean extends ServiceSupport implements Processor, CamelContextAware {
    private @Nullable CamelContext context;

    @Override
    public final void setCamelContext(CamelContext camelContext) {
        context = camelContext;
    }

    @Override
    public final CamelContext getCamelContext() {
        return Objects.requireNonNull(context, "the bean is not in a Camel context");
    }

    /** Reads a property, or stops the start with a line that names it and never shows its value. */
    protected final <T> T property(String name, ValueType<T> type, String text) {
        try {
            return type.parser().apply(text.strip());
        } catch (IllegalArgumentException e) {
            throw new SetupException(
                    "The Kamelet property " + name + " of " + getClass().getSimpleName() + " is not "
                            + type.description() + ".",
                    e);
        }
    }
}
