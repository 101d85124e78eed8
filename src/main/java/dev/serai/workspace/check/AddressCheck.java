package dev.serai.workspace.check;

import dev.serai.channel.component.SeraiComponent;
import dev.serai.edge.dynamic.KameletSettings;
import dev.serai.settings.SetupException;
import dev.serai.workspace.check.EndpointCheck.Address;
import dev.serai.workspace.report.Findings;
import dev.serai.workspace.report.SourceLine;
import java.net.URISyntaxException;
import java.util.HashSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.camel.CamelContext;
import org.apache.camel.MultipleConsumersSupport;

/** Checks what a route reads from or sends to, other than a Kamelet, and tells the wiring of it. */
final class AddressCheck {
    private static final Pattern SCHEME = Pattern.compile("(?s)\\s*([A-Za-z][\\w-]*):.*");
    private static final String INTAKE = "serai-http";

    private final Findings findings;
    private final ReferenceCheck names;
    private final WiringCheck wiring;
    private final EndpointCheck endpoints;

    /** The URIs of Camel's endpoints that have said that they take one consumer. */
    private final Set<String> singleReader = new HashSet<>();

    AddressCheck(CamelContext context, Findings findings, ReferenceCheck names, WiringCheck wiring) {
        this.findings = findings;
        this.names = names;
        this.wiring = wiring;
        endpoints = new EndpointCheck(context, findings, names);
    }

    /** @param shipped whether it is inside a shipped Kamelet, whose endpoints are not the user's to put right */
    void check(Address address, boolean consumer, boolean shipped, SourceLine place) {
        String scheme = address.scheme();
        String name = address.name();
        if (!names.isDeclared(scheme) && (!shipped || scheme.startsWith("serai"))) {
            endpoints
                    .check(address, consumer, place)
                    .filter(made ->
                            !(made instanceof MultipleConsumersSupport many && many.isMultipleConsumersSupported()))
                    .ifPresent(made -> singleReader.add(address.uri()));
        }
        if (Set.of("serai", "direct").contains(scheme) && !name.contains("{{") && !name.isEmpty()) {
            wiring.use(scheme, name, consumer, place.at(name));
        }
        String policy = address.options().get("retry");
        if (scheme.equals("serai") && policy != null && !policy.contains("{{")) {
            names.policy(policy, place.at("retry"));
        }
        if (scheme.equals(INTAKE) && !consumer) {
            findings.error(place.at(INTAKE), "serai-http only receives; send with kamelet:serai-http-sink.");
        }
    }

    /** For the source of a route that starts, once it has been checked: no other route may have taken it. */
    void claim(Address source, SourceLine place) {
        String base = source.scheme() + ":" + source.path();
        if (source.uri().contains("{{")) {
            return;
        }
        if (source.scheme().equals(INTAKE)) {
            String path = source.path().startsWith("/") ? source.path() : "/" + source.path();
            wiring.claimPath(path, place.at(source.path()));
        } else if (source.scheme().equals("direct")) {
            wiring.claim(base, base, place.at(source.name()));
        } else if (source.scheme().equals("serai") || singleReader.contains(source.uri())) {
            wiring.claim(base + new TreeMap<>(source.options()), base, place.at(source.name()));
        }
    }

    /** Of an address that is computed from a message, only the component can be known. */
    void computed(String uri, SourceLine place) {
        Matcher scheme = SCHEME.matcher(uri);
        if (scheme.matches() && !names.isDeclared(scheme.group(1))) {
            var unused = endpoints.component(scheme.group(1), place);
        }
        try {
            var unused = KameletSettings.mark(uri);
        } catch (SetupException computedSql) {
            findings.error(place, String.valueOf(computedSql.getMessage()));
        }
    }

    void polled(String uri, SourceLine place) {
        if (uri.contains("${") || uri.contains("{{") || uri.strip().startsWith("kamelet:")) {
            computed(uri, place);
            return;
        }
        try {
            Address address = Address.parse(uri);
            if (address.scheme().equals("serai") && address.name().equals(SeraiComponent.DEAD_LETTERS)) {
                findings.error(place, "serai:dead-letters cannot be polled. Read it with 'from'.");
            } else if (address.scheme().equals("serai")) {
                check(address, true, false, place);
            } else {
                computed(uri, place);
            }
        } catch (URISyntaxException e) {
            findings.error(place, "Bad endpoint: " + e.getReason() + ".");
        }
    }
}
