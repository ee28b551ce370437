"""The keys and digests by which records are recognized."""

from hashlib import blake2b

MAX_RECORD_KEY_LENGTH = 500


def record_key(source: str, key: str) -> str:
    return f"{source}:{key}"


def digest_of(body: bytes, unmapped: bytes | None) -> bytes:
    return blake2b(body + (unmapped or b""), digest_size=16).digest()


def content_key(digest: bytes, repeated: str = "") -> str:
    """The key of a record that has none of its own, or whose key an earlier record has too."""
    return f"{repeated[: MAX_RECORD_KEY_LENGTH - 13]}~{digest[:6].hex()}" if repeated else digest[:10].hex()


def is_content_key(key: str, digest: bytes) -> bool:
    return key == content_key(digest) or key.endswith(f"~{digest[:6].hex()}")
