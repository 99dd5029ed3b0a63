"""Shops and jobs are stored as compressed JSON."""

import zlib

from pydantic import TypeAdapter

from app.shop.model.shop import Job, Shop

_SHOP, _JOB = TypeAdapter(Shop), TypeAdapter(Job)


def pack_shop(shop: Shop) -> bytes:
    return zlib.compress(_SHOP.dump_json(shop), 1)


def unpack_shop(packed: bytes) -> Shop:
    return _SHOP.validate_json(zlib.decompress(packed))


def pack_job(job: Job) -> bytes:
    return zlib.compress(_JOB.dump_json(job), 1)


def unpack_job(packed: bytes) -> Job:
    return _JOB.validate_json(zlib.decompress(packed))
