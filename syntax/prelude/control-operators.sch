;; `racket/control`. The operators that end in 0 abort to their prompt, and so remove it if its handler is willing. The
;; others always leave it in place.

(define-alias call/prompt call-with-continuation-prompt)
(define-alias call/comp call-with-composable-continuation)
(define-alias abort/cc abort-current-continuation)

(define-inline (%racket/control:abort . results)
  (abort-current-continuation %default-tag (λ () (%results results))))

(define-inline (%checked-key who tag)
  (%expect who [tag continuation-prompt-tag?])
  (%tag-key tag))

(define-inline (fcontrol value #:tag [tag %default-tag])
  (let ([key (%checked-key 'fcontrol tag)])
    (%cut-continuation %abort key (λ (continuation) (list value continuation)))))

(define-syntax %racket/control:%
  (syntax-rules ()
    [(_ body) (%with-prompt #t #f body)]
    [(_ body handler) (call-with-continuation-prompt (λ () body) %default-tag handler)]
    [(_ body handler #:tag tag) (call-with-continuation-prompt (λ () body) tag handler)]))

(define-inline (%call-aborted thunk) (thunk))

(define-syntax-rule (prompt-at tag first more ...)
  (%with-prompt (%checked-key 'call-with-continuation-prompt tag) #f (let () first more ...)))

(define-syntax-rule (prompt0-at tag first more ...)
  (%with-removable-prompt (%checked-key 'call-with-continuation-prompt tag) (let () first more ...)))

(define-syntax-rule (%with-removable-prompt key body)
  (let ([handler (λ arguments (%expect-abort-thunk arguments) (%library-code ((car arguments))))])
    (%with-prompt key handler body)))

(define-syntax-rule (control-at tag name first more ...)
  (let ([key (%checked-key 'call-with-composable-continuation tag)])
    (%cut-continuation %replacement key (λ (name) first more ...))))

(define-syntax-rule (control0-at tag name first more ...)
  (let ([key (%checked-key 'call-with-composable-continuation tag)])
    (%cut-continuation %abort key (λ (name) (list (λ () first more ...))))))

(define-syntax-rule (shift-at tag name first more ...)
  (let ([given tag])
    (control-at given rest
                (let ([name (λ results (%with-prompt (%tag-key given) #f (apply rest results)))]) first more ...))))

(define-syntax-rule (shift0-at tag name first more ...)
  (let ([given tag])
    (control0-at given rest
                 (let ([name (λ results (%with-removable-prompt (%tag-key given) (apply rest results)))])
                   first more ...))))

(define-syntax-rule (prompt first more ...) (prompt-at %default-tag first more ...))
(define-syntax-rule (prompt0 first more ...) (prompt0-at %default-tag first more ...))
(define-syntax-rule (control name first more ...) (control-at %default-tag name first more ...))
(define-syntax-rule (control0 name first more ...) (control0-at %default-tag name first more ...))
(define-syntax-rule (shift name first more ...) (shift-at %default-tag name first more ...))
(define-syntax-rule (shift0 name first more ...) (shift0-at %default-tag name first more ...))

(define-alias reset prompt)
(define-alias reset-at prompt-at)
(define-alias reset0 prompt0)
(define-alias reset0-at prompt0-at)
(define-alias %racket/control:set prompt0-at)
(define-alias cupto control0-at)

(define-inline (new-prompt) (make-continuation-prompt-tag))

(define-inline (spawn receiver)
  (let ([tag (new-prompt)])
    (prompt0-at tag (receiver (λ (receive) (shift0-at tag rest (receive rest)))))))

(define-inline (splitter receiver)
  (let ([tag (new-prompt)])
    (prompt0-at tag (receiver (λ (thunk) (abort/cc tag thunk)) (λ (receive) (call/comp receive tag))))))
