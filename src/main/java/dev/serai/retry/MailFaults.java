package dev.serai.retry;

import jakarta.mail.AuthenticationFailedException;
import jakarta.mail.internet.AddressException;
import java.util.Optional;
import org.eclipse.angus.mail.smtp.SMTPAddressFailedException;
import org.eclipse.angus.mail.smtp.SMTPSendFailedException;
import org.eclipse.angus.mail.smtp.SMTPSenderFailedException;

/** SMTP replies: 4yz asks for another try and 5yz refuses (RFC 5321, section 4.2.1). */
final class MailFaults implements FaultClassifier {
    @Override
    public Optional<Fault> classify(Throwable failure) {
        if (failure instanceof AddressException) {
            return Optional.of(Fault.permanent("bad-mail-address", FaultDetails.of(failure)));
        }
        if (failure instanceof AuthenticationFailedException) {
            boolean temporary = String.valueOf(failure.getMessage()).matches("(?s)4\\d\\d\\b.*");
            return Optional.of(new Fault(!temporary, "smtp-authentication", FaultDetails.of(failure), null));
        }
        int code = replyCode(failure);
        return code < 400
                ? Optional.empty()
                : Optional.of(new Fault(code >= 500, "smtp-" + code, FaultDetails.of(failure), null));
    }

    private static int replyCode(Throwable failure) {
        if (failure instanceof SMTPSendFailedException send) {
            return send.getReturnCode();
        }
        if (failure instanceof SMTPAddressFailedException recipient) {
            return recipient.getReturnCode();
        }
        return failure instanceof SMTPSenderFailedException sender ? sender.getReturnCode() : -1;
    }
}
