package dev.serai.edge.http;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.KeySourceException;
import com.nimbusds.jose.jwk.source.JWKSourceBuilder;
import com.nimbusds.jose.jwk.source.RateLimitReachedException;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jose.proc.DefaultJOSEObjectTypeVerifier;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jose.util.DefaultResourceRetriever;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.proc.DefaultJWTClaimsVerifier;
import com.nimbusds.jwt.proc.DefaultJWTProcessor;
import dev.serai.settings.Settings;
import dev.serai.settings.SetupException;
import java.net.MalformedURLException;
import java.text.ParseException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Checks a bearer token's signature against the issuer's published keys, and its issuer, audience and expiry. */
final class JwtCheck {
    private static final Logger LOG = LoggerFactory.getLogger(JwtCheck.class);
    private static final int FETCH_MILLIS = 5000;
    private static final int KEY_SET_BYTES = 512 * 1024;

    private final DefaultJWTProcessor<SecurityContext> processor = new DefaultJWTProcessor<>();

    JwtCheck(Settings settings) {
        Set<JWSAlgorithm> asymmetric = new HashSet<>(JWSAlgorithm.Family.RSA);
        asymmetric.addAll(JWSAlgorithm.Family.EC);
        try {
            var keys = JWKSourceBuilder.<SecurityContext>create(
                            settings.get(HttpSettings.JWT_JWKS_URL).toURL(),
                            new DefaultResourceRetriever(FETCH_MILLIS, FETCH_MILLIS, KEY_SET_BYTES))
                    .refreshAheadCache(false)
                    .outageTolerant(true)
                    .build();
            processor.setJWSKeySelector(new JWSVerificationKeySelector<>(asymmetric, keys));
        } catch (MalformedURLException e) {
            throw new SetupException("Bad setting " + HttpSettings.JWT_JWKS_URL.key() + ": " + e.getMessage(), e);
        }
        processor.setJWSTypeVerifier(new DefaultJOSEObjectTypeVerifier<>(
                new HashSet<>(Arrays.asList(JOSEObjectType.JWT, new JOSEObjectType("at+jwt"), null))));
        processor.setJWTClaimsSetVerifier(new DefaultJWTClaimsVerifier<>(
                settings.get(HttpSettings.JWT_AUDIENCE),
                new JWTClaimsSet.Builder()
                        .issuer(settings.get(HttpSettings.JWT_ISSUER))
                        .build(),
                new HashSet<>(List.of("exp"))));
    }

    String subject(String token) {
        try {
            return Objects.requireNonNullElse(processor.process(token, null).getSubject(), "");
        } catch (RateLimitReachedException e) {
            throw RequestRefusedException.unavailable("The token's signing key is not known yet.");
        } catch (KeySourceException e) {
            LOG.warn("The keys at {} cannot be fetched: {}", HttpSettings.JWT_JWKS_URL.key(), e.getMessage());
            throw RequestRefusedException.unavailable("The token cannot be checked now.");
        } catch (ParseException | BadJOSEException | JOSEException e) {
            throw RequestRefusedException.unauthorized("The bearer token is not valid: " + e.getMessage());
        }
    }
}
