package dev.serai.channel.registry;

import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.camel.CamelContext;
import org.apache.camel.model.Model;
import org.apache.camel.model.PollDefinition;
import org.apache.camel.model.PollEnrichDefinition;
import org.apache.camel.model.ProcessorDefinitionHelper;
import org.apache.camel.model.RouteDefinition;

/** Finds the channels that a {@code poll} or a {@code pollEnrich} names: they are read, though perhaps not yet. */
public final class PolledChannels {
    private static final Pattern URI = Pattern.compile("serai:(?://)?([\\w.-]+)(\\?.*)?");

    private PolledChannels() {}

    public static Set<String> of(CamelContext context) {
        Set<String> channels = new HashSet<>();
        Model model = Objects.requireNonNull(context.getCamelContextExtension().getContextPlugin(Model.class));
        for (RouteDefinition route : model.getRouteDefinitions().toArray(RouteDefinition[]::new)) {
            if (context.getRoute(route.getId()) != null) {
                uris(route)
                        .map(uri -> URI.matcher(resolve(context, uri)))
                        .filter(Matcher::matches)
                        .forEach(uri -> channels.add(uri.group(1)));
            }
        }
        return channels;
    }

    /** What the route polls, as it is written. */
    public static Stream<String> uris(RouteDefinition route) {
        return Stream.concat(
                ProcessorDefinitionHelper.filterTypeInOutputs(route.getOutputs(), PollDefinition.class).stream()
                        .map(poll -> String.valueOf(poll.getEndpointUri())),
                ProcessorDefinitionHelper.filterTypeInOutputs(route.getOutputs(), PollEnrichDefinition.class).stream()
                        .map(poll -> String.valueOf(poll.getExpression().getExpression())));
    }

    /** A Kamelet's own properties are out of reach here; its channel counts as read from the first poll. */
    public static String resolve(CamelContext context, String uri) {
        try {
            return context.resolvePropertyPlaceholders(uri);
        } catch (IllegalArgumentException knownOnlyToItsKamelet) {
            return uri;
        }
    }
}
