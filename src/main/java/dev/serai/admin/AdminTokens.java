package dev.serai.admin;

import dev.serai.admin.api.AdminCaller;
import dev.serai.content.Sha256;
import dev.serai.settings.Settings;
import dev.serai.settings.SetupException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** All tokens that open the admin API: the admin token, and the named ones with their roles. */
public final class AdminTokens {
    private static final String SCHEME = "Bearer ";

    /** By hash, so that the time a look-up takes tells nothing of a token, not even its length. */
    private final Map<String, AdminCaller> callers = new HashMap<>();

    private AdminTokens() {}

    /** Finds what would stop the start, without touching the data folder. */
    public static void check(Settings settings) {
        AdminTokens tokens = new AdminTokens();
        settings.find(AdminSettings.TOKEN).ifPresent(token -> tokens.add(token, AdminCaller.ADMIN));
        tokens.addNamed(settings);
    }

    static AdminTokens load(Settings settings) {
        AdminTokens tokens = new AdminTokens();
        tokens.add(AdminToken.findOrGenerate(settings), AdminCaller.ADMIN);
        tokens.addNamed(settings);
        return tokens;
    }

    private void addNamed(Settings settings) {
        for (String name : settings.names(AdminSettings.TOKENS)) {
            if (name.equalsIgnoreCase(AdminCaller.ADMIN.token())) {
                throw new SetupException(AdminSettings.TOKENS + "." + name
                        + " needs another name, because the audit record calls serai.admin.token 'admin'.");
            }
            add(
                    settings.get(AdminSettings.NAMED_TOKEN.named(name)),
                    new AdminCaller(name, settings.get(AdminSettings.ROLE.named(name))));
        }
    }

    Optional<AdminCaller> caller(@Nullable String authorization) {
        return authorization != null && authorization.regionMatches(true, 0, SCHEME, 0, SCHEME.length())
                ? Optional.ofNullable(callers.get(
                        Sha256.of(authorization.substring(SCHEME.length()).strip())))
                : Optional.empty();
    }

    private void add(String token, AdminCaller caller) {
        AdminCaller other = callers.putIfAbsent(Sha256.of(token), caller);
        if (other != null) {
            throw new SetupException("The admin tokens '" + other.token() + "' and '" + caller.token()
                    + "' are the same. Give each a value of its own, such as the output of: openssl rand -hex 24");
        }
    }
}
