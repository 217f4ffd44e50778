;; `scheme` and `scheme/base`, where they differ from `racket`.

(define-alias %scheme/base:#%module-begin #%module-begin)

;; The expander reaches this if the main file has one of these languages.
(define %scheme-printing (%print-as-written!))

(define-syntax nest
  (syntax-rules ()
    [(_ () first more ...) (let () first more ...)]
    [(_ ([part ...]) first more ...) (part ... first more ...)]
    [(_ ([part ...] later ...) first more ...) (part ... (nest (later ...) first more ...))]))
