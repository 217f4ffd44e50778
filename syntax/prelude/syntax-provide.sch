;; `racket/provide-transform` and `racket/provide`.

;; The plain name is that of a form of `racket/unit`.
(struct %exported (local-id out-sym mode protect? orig-stx))
(define-alias %racket/provide-transform:export %exported)
(define-alias make-export %exported)
(define-alias export? %exported?)
(define-alias export-local-id %exported-local-id)
(define-alias export-out-sym %exported-out-sym)
(define-alias export-mode %exported-mode)
(define-alias export-protect? %exported-protect?)
(define-alias export-orig-stx %exported-orig-stx)

(define (make-provide-transformer transformer [before #f])
  (%expect 'make-provide-transformer [transformer procedure?])
  (%extension 'provide
              (λ (spec) (%exports->spec (transformer spec (remv 0 (list (%kernel export-level))))))
              (and before (make-provide-pre-transformer before))))

(define (make-provide-pre-transformer transformer)
  (%expect 'make-provide-pre-transformer [transformer procedure?])
  (%extension 'pre-provide (λ (spec) (transformer spec '())) #f))

(define (provide-transformer? value) (%plays? value 'provide))
(define (provide-pre-transformer? value) (%plays? value 'pre-provide))
(define (syntax-local-provide-certifier) (syntax-local-require-certifier))

(define (%exports->spec exports)
  (%expect 'provide [exports "(listof export?)" (and (list? exports) (andmap export? exports))])
  #`(%export #,@(map (λ (each) (list (export-out-sym each) (export-mode each) (export-local-id each))) exports)))

(define (expand-export spec modes)
  (%expect 'expand-export [spec syntax?] [modes list?])
  (for*/list ([mode (in-list (if (null? modes) '(0) modes))]
              [found (in-list (%kernel exports #`(for-meta #,mode #,spec)))])
    (make-export (if (identifier? spec) spec (third found)) (first found) (second found) #f spec)))

(define (pre-expand-export spec modes)
  (%expect 'pre-expand-export [spec syntax?] [modes list?])
  (%kernel pre-expand spec))

;; `racket/provide`

;; A transformer for `(name operand spec)`. `respeller` makes the function that `%respelled` takes.
(define (%export-filter respeller)
  (make-provide-transformer
   (λ (spec modes)
     (syntax-case spec ()
       [(_ operand inner)
        (let ([respell (respeller #'operand spec)])
          (filter-map (λ (each)
                        (let ([symbol (%respelled (export-out-sym each) respell)])
                          (and symbol (struct-copy %exported each [out-sym symbol]))))
                      (expand-export #'inner modes)))]))))

(define-syntax filtered-out (%export-filter (λ (respell spec) (syntax-local-eval respell))))
(define-syntax matching-identifiers-out (%export-filter %matching))
