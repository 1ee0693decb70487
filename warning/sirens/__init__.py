"""Outdoor sirens: sounding, testing and polling them."""
