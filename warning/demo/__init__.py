"""A throwaway install that plays stories against the sandbox."""
