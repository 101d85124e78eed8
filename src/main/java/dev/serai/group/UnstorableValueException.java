package dev.serai.group;

/** A value would not come back from storage as it is. The message names it, such as "a value of the type X". */
final class UnstorableValueException extends RuntimeException {
    private static final long serialVersionUID = 1;

    UnstorableValueException(String what) {
        super(what);
    }
}
