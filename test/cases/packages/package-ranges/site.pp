package { 'alpha': ensure => '>=1.1 <2' }
package { 'beta': ensure => '>1.0' }
