package dev.serai.app;

import dev.serai.app.code.Extensions;
import dev.serai.app.feature.Features;
import dev.serai.channel.Bodies;
import dev.serai.channel.ContextSettings;
import dev.serai.channel.component.SeraiComponent;
import dev.serai.edge.SeraiKameletComponent;
import dev.serai.edge.dynamic.KameletSettings;
import dev.serai.edge.health.SourceHealth;
import dev.serai.group.DurableAggregation;
import dev.serai.settings.Settings;
import dev.serai.workspace.check.DurabilityWarnings;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.camel.CamelContext;
import org.apache.camel.Ordered;
import org.apache.camel.component.kamelet.KameletComponent;
import org.apache.camel.spi.PropertiesSource;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The {@code serai:} component as a plain Camel application finds it: it opens its parts from Camel's properties. */
public final class LibraryComponent extends SeraiComponent {
    private static final Logger LOG = LoggerFactory.getLogger(LibraryComponent.class);

    private final List<DataFolder> locked;

    public LibraryComponent() {
        this(new ArrayList<>());
    }

    private LibraryComponent(List<DataFolder> locked) {
        super(context -> {
            Settings settings =
                    Features.catalog().check(ContextSettings.of(context).asMap());
            Features.ALL.forEach(feature -> feature.check(settings).forEach(LOG::warn));
            DataFolder folder = DataFolder.lock(settings);
            locked.add(folder);
            context.getRegistry().bind(Bodies.SCRATCH_FOLDER, folder.scratch());
            return new BackendOpener(settings, new SimpleMeterRegistry()).get();
        });
        this.locked = locked;
    }

    /**
     * Makes routes behave in a plain application as they do in the gateway: a Kamelet's failure reaches its caller's
     * error handler, the defaults of settings and {@code {{configured:key}}} resolve, and extensions in jars are beans.
     * Call it before routes are added. The channels themselves work without it.
     */
    public static void prepare(CamelContext context) {
        if (context.hasComponent("kamelet") == null && context.getRegistry().lookupByName("kamelet") == null) {
            context.addComponent("kamelet", new SeraiKameletComponent());
        }
        Objects.requireNonNull(context.getComponent("kamelet", KameletComponent.class))
                .setNoErrorHandler(true);
        context.getPropertiesComponent()
                .addPropertiesSource(new Defaults(context, Features.catalog().defaults()));
        RouteFolder.addSwitches(context, key -> ContextSettings.of(context).isSet(key));
        KameletSettings.install(context);
        Extensions.bindServices(context);
        DurabilityWarnings.install(context);
    }

    /** Asked last, and not listed, so that a default never counts as something that the user has set. */
    private record Defaults(CamelContext context, Map<String, String> values) implements PropertiesSource, Ordered {
        @Override
        public String getName() {
            return "serai-defaults";
        }

        @Override
        public @Nullable String getProperty(String name) {
            // Camel asks for its initial properties only after every source.
            return values.containsKey(name)
                            && !context.getPropertiesComponent()
                                    .loadProperties()
                                    .containsKey(name)
                    ? values.get(name)
                    : null;
        }

        @Override
        public int getOrder() {
            return LOWEST;
        }
    }

    @Override
    protected void doInit() throws Exception {
        super.doInit();
        RouteInstrumentation.install(getCamelContext());
        DurableAggregation.install(getCamelContext());
        SourceHealth.of(getCamelContext());
    }

    @Override
    protected void doShutdown() throws Exception {
        super.doShutdown();
        locked.forEach(DataFolder::close);
    }
}
