"""Begins and ends the sessions of staff, and limits wrong guesses.

A session is a random cookie. It is stored with a signature made from the account's password hash, or from the token,
so it ends when that changes or the account is removed.
"""

import hashlib
import hmac
import secrets
import time
from functools import cached_property

from kg.accounts.users import TOKEN_USER, is_password, list_accounts, normal_name
from kg.errors import Error
from kg.graph import Graph
from kg.graph_access import for_writing
from kg.store.side_files.sign_ins import SignIn, SignInStore

SESSION_SECONDS = 12 * 3600
GUESS_SECONDS = 15 * 60
"""How long a wrong guess counts against the limits."""
# The first limit is the low one, so that a stranger at one address cannot lock an account's owner out.
GUESSES_FOR_ACCOUNT_AT_ADDRESS = 5
GUESSES_FOR_ACCOUNT = 25
GUESSES_AT_ADDRESS = 50


class TooManyGuessesError(Error):
    """The password was not looked at, because too many wrong ones came before it."""


class Sessions:
    def __init__(self, graph: Graph, token: str) -> None:
        self._graph, self._token = graph, token

    @cached_property
    def _store(self) -> SignInStore:
        return SignInStore(for_writing(self._graph))

    def begin(self, name: str, password: str, address: str) -> str | None:
        """Return the cookie of a new session, or None if the password is wrong. TOKEN_USER gives the token as one."""
        name = normal_name(name)
        if (secret := self.verify(name, password, address)) is None:
            return None
        cookie = secrets.token_hex(32)
        self._store.add(SignIn(_digest(cookie), name, sign(secret, cookie), int(time.time()) + SESSION_SECONDS))
        return cookie

    def verify(self, name: str, password: str, address: str) -> str | None:
        """Return the secret that signs the user's sessions, or None if the password is wrong."""
        account = list_accounts(self._graph, primary=True).get(name)
        secret = account.password_hash if account else self._token * (name == TOKEN_USER)
        # A new password starts a new count. The name is not stored, since people type passwords into its field.
        key = _digest(f"{name} {secret}" if account else name)
        attempt, recent = self._store.add_attempt(key, address, int(time.time()) + GUESS_SECONDS)
        if (
            recent.count((key, address)) > GUESSES_FOR_ACCOUNT_AT_ADDRESS
            or sum(each == key for each, _ in recent) > GUESSES_FOR_ACCOUNT
            or sum(each == address for _, each in recent) > GUESSES_AT_ADDRESS
        ):
            self._store.remove_attempts(id=attempt)
            raise TooManyGuessesError
        if name == TOKEN_USER:
            is_right = bool(secret) and is_equal(password.strip(), secret)
        else:
            is_right = is_password(account, password)
        if not is_right:
            return None
        self._store.remove_attempts(account=key, address=address)
        return secret

    def user_of(self, cookie: str) -> str:
        """The name of who is signed in with this cookie. It is empty if the session has ended or never was."""
        sign_in = self._store.find(_digest(cookie))
        if sign_in is None:
            return ""
        if sign_in.name == TOKEN_USER:
            secret = self._token
        else:
            account = list_accounts(self._graph, primary=True).get(sign_in.name)
            secret = account.password_hash if account else ""
        return sign_in.name if secret and is_equal(sign(secret, cookie), sign_in.signature) else ""

    def end(self, cookie: str) -> None:
        self._store.remove(_digest(cookie))

    def end_all(self, name: str) -> None:
        self._store.remove_all(name)


def sign(secret: str, text: str) -> str:
    return hmac.new(_digest(secret).encode(), _digest(text).encode(), "sha256").hexdigest()


def is_equal(given: str, expected: str) -> bool:
    """Compare in constant time. Digests are compared, so that the timing does not reveal the length either."""
    return hmac.compare_digest(_digest(given), _digest(expected))


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="surrogatepass")).hexdigest()
