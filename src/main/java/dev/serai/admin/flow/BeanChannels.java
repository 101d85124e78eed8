package dev.serai.admin.flow;

import dev.serai.edge.KameletUse;
import dev.serai.edge.dynamic.KameletBeans;
import dev.serai.group.GroupChannels;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.Set;
import org.apache.camel.CamelContext;
import org.apache.camel.model.BeanFactoryDefinition;
import org.apache.camel.model.RouteTemplateDefinition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The channels that a Kamelet's beans use by themselves, as they tell {@code serai check}. */
final class BeanChannels implements KameletUse {
    private static final Logger LOG = LoggerFactory.getLogger(BeanChannels.class);

    final Set<String> reads = new LinkedHashSet<>();
    final Set<String> writes = new LinkedHashSet<>();

    /** The durable groups whose time-outs the beans read. */
    final Set<String> stores = new LinkedHashSet<>();

    /** Asks new beans, which are never started. The properties of this use must be in force. */
    static BeanChannels ask(CamelContext context, RouteTemplateDefinition kamelet) {
        BeanChannels told = new BeanChannels();
        for (BeanFactoryDefinition<?> definition : KameletBeans.of(kamelet)) {
            try {
                KameletBeans.ask(context, definition, told);
            } catch (Exception | LinkageError e) {
                LOG.debug("A bean of {} does not say which channels it uses", kamelet.getId(), e);
            }
        }
        return told;
    }

    @Override
    public void reads(String channel) {
        GroupChannels.storeOf(channel).ifPresentOrElse(stores::add, () -> reads.add(channel));
    }

    @Override
    public void writes(String channel) {
        writes.add(channel);
    }

    @Override
    public void needs(Path file) {}

    @Override
    public <T> T first(String name, Class<T> type, T offered) {
        return offered;
    }

    @Override
    public void mistake(String file, int line, String message) {}
}
