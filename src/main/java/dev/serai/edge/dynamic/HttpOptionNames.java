package dev.serai.edge.dynamic;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.camel.component.http.HttpEndpointUriFactory;

/** Tells camel-http's options from the query parameters that it sends. */
final class HttpOptionNames {
    private static final Set<String> NAMES = new HttpEndpointUriFactory()
            .propertyNames().stream().map(HttpOptionNames::plain).collect(Collectors.toUnmodifiableSet());

    private HttpOptionNames() {}

    /** Camel binds an option in any case, with dashes, and into its parts: {@code httpClient.redirectsEnabled}. */
    static boolean includes(String name) {
        try {
            String option = plain(URLDecoder.decode(name, UTF_8)).split("[.\\[]", -1)[0];
            return NAMES.contains(option) || option.equals("httpconnection") || option.equals("component");
        } catch (IllegalArgumentException badEscape) {
            return true;
        }
    }

    private static String plain(String name) {
        return name.replaceAll("[-?\\s]", "").toLowerCase(Locale.ROOT);
    }
}
