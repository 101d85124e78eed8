package dev.serai.workflow.http;

import dev.serai.settings.Setting;
import dev.serai.settings.ValueType;
import dev.serai.workflow.http.url.HostPattern;
import java.nio.file.Path;
import java.util.List;

/** The settings of a workflow's HTTP calls. */
final class CallSettings {
    private static final ValueType<List<HostPattern>> HOSTS = new ValueType<>(
            "a comma-separated list of hosts, such as erp.example.com, *.example.com or https://erp:8443",
            text -> ValueType.LIST.parser().apply(text).stream()
                    .map(HostPattern::parse)
                    .toList());

    static final Setting<List<HostPattern>> ALLOWED_HOSTS = Setting.optional(
            "serai.workflows.allowed-hosts",
            HOSTS,
            "The [hosts that a workflow may call](workflows/http.md#hosts) where a message or an answer names the host.");

    static final Setting<List<HostPattern>> CHUNKING_HOSTS = Setting.optional(
            "serai.workflows.chunking-hosts",
            HOSTS,
            "The hosts at which an [upload in chunks](workflows/http.md#chunks) opens with an empty request.");

    static final Setting<String> AUTH = Setting.optional(
            "serai.workflows.auth.<name>",
            ValueType.TEXT,
            "The [login](workflows/http.md#authentication) of `<workflow>--<step>`, of a connection's actions, or of"
                    + " `managed-identity`.");

    static final Setting<List<HostPattern>> LOGIN_HOSTS = Setting.optional(
            "serai.workflows.login-hosts.<login>",
            HOSTS,
            "The hosts at which workflows use this login, where an action has no other.");

    static final Setting<Path> TRUST = Setting.optional(
            "serai.workflows.trust",
            ValueType.PATH,
            "A PEM file of private authorities that workflows' HTTP calls trust besides Java's own. A named login has"
                    + " its own `trust`.");

    static final List<Setting<?>> ALL = List.of(ALLOWED_HOSTS, CHUNKING_HOSTS, AUTH, LOGIN_HOSTS, TRUST);

    private CallSettings() {}
}
