;; expect: output
;; A contract on mutable data looks at an element when it is read, or when or/c must choose.
(define-syntax-rule (attempt contract value use)
  (with-handlers ([exn:fail:contract:blame? (λ (e) 'blame)])
    (define/contract guarded contract value)
    (use guarded)
    'fine))
(attempt (vectorof symbol?) (vector 1) void)
(attempt (vectorof symbol?) (vector 1) (λ (v) (vector-ref v 0)))
(attempt (vectorof symbol?) (vector-immutable 1) void)
(attempt (vector/c symbol?) (vector 1) void)
(attempt (box/c symbol?) (box 1) void)
(attempt (box/c symbol?) (box 1) unbox)
(attempt (hash/c symbol? symbol?) (make-hash '((1 . 1))) void)
(attempt (hash/c symbol? symbol?) (hash 1 1) void)
(attempt (or/c (vectorof (-> any)) (-> any)) (vector 1) void)
;;> 'fine
;;> 'blame
;;> 'blame
;;> 'fine
;;> 'fine
;;> 'blame
;;> 'fine
;;> 'blame
;;> 'blame
