package dev.serai.channel;

import java.util.function.Supplier;
import org.apache.camel.CamelContext;
import org.apache.camel.ExtendedCamelContext;
import org.apache.camel.RuntimeCamelException;
import org.apache.camel.Service;

/** Keeps the parts of which a Camel context has exactly one. */
public final class ContextPlugins {
    private ContextPlugins() {}

    /** The context's part of this type. The first call makes it, while other calls for that type wait. */
    public static <T> T getOrAdd(CamelContext context, Class<T> type, Supplier<T> maker) {
        ExtendedCamelContext extension = context.getCamelContextExtension();
        synchronized (type) {
            T part = extension.getContextPlugin(type);
            if (part == null) {
                part = maker.get();
                extension.addContextPlugin(type, part);
            }
            return part;
        }
    }

    /** The same for a part that starts and stops with the context. */
    public static <T extends Service> T getOrStart(CamelContext context, Class<T> type, Supplier<T> maker) {
        return getOrAdd(context, type, () -> {
            T part = maker.get();
            try {
                context.addService(part, true, true);
            } catch (Exception e) {
                throw RuntimeCamelException.wrapRuntimeException(e);
            }
            return part;
        });
    }
}
