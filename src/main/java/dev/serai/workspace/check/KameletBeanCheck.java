package dev.serai.workspace.check;

import dev.serai.edge.CheckedBean;
import dev.serai.edge.KameletUse;
import dev.serai.edge.dynamic.KameletBeans;
import dev.serai.settings.SetupException;
import dev.serai.workspace.load.DeclaredBean;
import dev.serai.workspace.report.Findings;
import dev.serai.workspace.report.Problem;
import dev.serai.workspace.report.SourceLine;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.camel.CamelContext;
import org.apache.camel.model.BeanFactoryDefinition;
import org.apache.camel.model.RouteTemplateDefinition;
import org.apache.camel.util.ObjectHelper;

/** Asks a Kamelet's own beans what they make of its properties. A bean that is no {@link CheckedBean} is not made. */
final class KameletBeanCheck {
    private static final Pattern PROPERTY = Pattern.compile("\\bproperty (\\w+)");

    private final CamelContext context;
    private final Findings findings;
    private final WiringCheck wiring;
    private final ReferenceCheck names;
    private final Map<String, Object> shared = new HashMap<>();
    private boolean routeHasId;

    KameletBeanCheck(CamelContext context, Findings findings, WiringCheck wiring, ReferenceCheck names) {
        this.names = names;
        this.context = context;
        this.findings = findings;
        this.wiring = wiring;
    }

    /** The Kamelets that are checked from now on belong to a route with, or without, an id of its own. */
    void enterRoute(boolean hasId) {
        routeHasId = hasId;
    }

    /**
     * The properties of this use must be in force.
     *
     * @param kind what a refusal counts as
     */
    void check(RouteTemplateDefinition kamelet, SourceLine place, Problem.Kind kind) {
        for (BeanFactoryDefinition<?> definition : KameletBeans.of(kamelet)) {
            try {
                if (!KameletBeans.ask(context, definition, new Use(place))
                        && String.valueOf(definition.getType()).matches("#class:[\\w.$]+")) {
                    names.type(DeclaredBean.className(definition.getType()), place);
                }
            } catch (Exception | LinkageError e) {
                String message = explain(e);
                Matcher property = PROPERTY.matcher(message);
                findings.add((property.find() ? place.at(property.group(1)) : place).problem(kind, message));
            }
        }
    }

    private static String explain(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof SetupException && ObjectHelper.isNotEmpty(cause.getMessage())) {
                return String.valueOf(cause.getMessage());
            }
        }
        return Findings.cause(failure);
    }

    private final class Use implements KameletUse {
        private final SourceLine place;

        Use(SourceLine place) {
            this.place = place;
        }

        @Override
        public void reads(String channel) {
            wiring.use("serai", channel, true, place);
        }

        @Override
        public void writes(String channel) {
            wiring.use("serai", channel, false, place.at(channel));
        }

        @Override
        public void needs(Path file) {
            findings.needs(file);
        }

        @Override
        public void needsRouteId(String complaint) {
            if (!routeHasId) {
                findings.error(place, complaint);
            }
        }

        @Override
        public <T> T first(String name, Class<T> type, T offered) {
            return type.cast(shared.computeIfAbsent(type.getName() + " " + name, first -> offered));
        }

        @Override
        public void mistake(String file, int line, String message) {
            findings.add(
                    line > 0
                            ? new Problem(Problem.Kind.ERROR, file, line, message)
                            : place.at(file).problem(Problem.Kind.ERROR, file + ": " + message));
        }
    }
}
