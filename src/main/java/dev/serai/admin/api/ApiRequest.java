package dev.serai.admin.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.serai.content.Content;
import dev.serai.content.Spool;
import dev.serai.content.TextClipper;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.vertx.ext.web.RoutingContext;
import java.net.URLDecoder;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/**
 * One request, read whole, for a handler that may block.
 *
 * @param spool lasts until the answer has been sent
 */
public record ApiRequest(RoutingContext routing, Content body, Spool spool) {
    private static final int LONGEST_NAME = 100;

    public String path(String name) {
        return routing.pathParam(name);
    }

    public QueryFields query() {
        Map<String, String> values = new LinkedHashMap<>();
        // A semicolon is part of a value, as in "text/xml;charset=utf-8".
        new QueryStringDecoder(routing.request().uri(), UTF_8, true, 1024, true)
                .parameters()
                .forEach((name, all) -> {
                    if (all.size() > 1) {
                        throw ApiException.bad("'" + name + "' is given more than once.");
                    }
                    values.put(name, all.get(0));
                });
        return new QueryFields(values);
    }

    public QueryFields query(Collection<String> names) {
        return query().only(names);
    }

    public AdminCaller caller() {
        return AdminCaller.of(routing);
    }

    /** For the audit record. The name is the caller's own word; the address and the token are not. */
    public String actor() {
        AdminCaller caller = caller();
        String name = Objects.requireNonNullElse(routing.request().getHeader("Serai-Operator"), caller.token());
        try {
            name = URLDecoder.decode(name.replace("+", "%2B"), UTF_8);
        } catch (IllegalArgumentException e) {
            throw ApiException.bad("The Serai-Operator header is not percent-encoded UTF-8.");
        }
        return TextClipper.cut(name, LONGEST_NAME).replaceAll("\\p{C}", "?") + " from "
                + routing.request().remoteAddress().hostAddress()
                + (caller.equals(AdminCaller.ADMIN) ? "" : AuditTrail.WITH_TOKEN + caller.token());
    }
}
